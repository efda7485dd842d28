# The newest peers that make bench times, beside Debian's.
name: vesica-peers
channels:
  - conda-forge
dependencies:
  - geos=3.14
  - gdal=3.13
  - geopandas
  - geofileops
