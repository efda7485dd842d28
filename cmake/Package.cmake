# The Debian packages. `make package` configures with the prefix /usr, which gives the system's folders.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Vesica authors")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(promise "Overlays, Booleans and buffers that keep circular arcs, with exactly valid results.")

# All that names no component.
set(CPACK_COMPONENTS_ALL Unspecified)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_NAME vesica)
set(CPACK_DEBIAN_UNSPECIFIED_DESCRIPTION "${promise}
This package has the C library and its headers, the vesica command, the GDAL
driver, the SQLite extension, the Python package and the QGIS provider.")
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/templates/prerm)
set(CPACK_DEBIAN_UNSPECIFIED_PACKAGE_SUGGESTS "gdal-bin, sqlite3, qgis, python3-gdal, python3-distributed")

if(TARGET vesica_postgis)
  get_target_property(major vesica_postgis POSTGRESQL_MAJOR)
  list(APPEND CPACK_COMPONENTS_ALL postgis)
  set(CPACK_DEBIAN_POSTGIS_PACKAGE_NAME postgresql-${major}-vesica)
  set(CPACK_DEBIAN_POSTGIS_DESCRIPTION "${promise}
This package has the extension for PostgreSQL ${major} and PostGIS.")
  set(CPACK_DEBIAN_POSTGIS_PACKAGE_SECTION database)
  set(CPACK_DEBIAN_POSTGIS_PACKAGE_DEPENDS
      "postgresql-${major}, postgresql-${major}-postgis-3, postgresql-${major}-postgis-3-scripts")
endif()
include(CPack)
