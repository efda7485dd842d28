# Builds the wheel and tests it beside GeoPandas. It has no GDAL and no FLINT.
name: vesica-python
channels:
  - conda-forge
dependencies:
  - python=3.12
  - pip
  - scikit-build-core
  - geopandas-base
  - pyproj
  - pyarrow-core
  - pytest
  # An older one, which the solver may choose, breaks the module sqlite3.
  - sqlite>=3.40
