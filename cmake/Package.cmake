# The Debian package. `make package` configures with the prefix /usr, which gives the system's folders.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The Vesica authors")
set(CPACK_PACKAGE_DESCRIPTION
    "Overlays, Booleans and buffers that keep circular arcs, with exactly valid results.
This package has the C library and its headers, the vesica command, the GDAL
driver, the SQLite extension, the Python package and the QGIS provider.")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${PROJECT_SOURCE_DIR}/cmake/templates/prerm)
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "gdal-bin, sqlite3, qgis, python3-gdal, python3-distributed")
include(CPack)
