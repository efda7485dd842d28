# Runs the provider's tests on conda-forge's QGIS, which needs an older GDAL than gdal.yml has.
name: vesica-qgis
channels:
  - conda-forge
dependencies:
  - qgis=3.44
  - libgdal-arrow-parquet
  - pytest
