# Builds Vesica and runs its tests on conda-forge's GDAL.
name: vesica
channels:
  - conda-forge
dependencies:
  - gdal=3.13
  - libgdal-arrow-parquet
  - libflint
  - gmp
  - expat
  - sqlite
  - c-compiler
  - cxx-compiler
  - cmake
  - ninja
  # For the tests alone:
  - cunit
  - pytest
  - distributed
  - ezdxf
  - geopandas
  - pyogrio
  - sympy
