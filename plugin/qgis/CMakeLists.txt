# BUILD/qgis is a folder for QGIS_PLUGINPATH. The plugin finds the Python package in its own folder lib.
set(plugin ${PROJECT_BINARY_DIR}/qgis/vesica_qgis)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/vesica_qgis vesica_qgis/*.*)
copy_files(qgis_plugin ${CMAKE_CURRENT_SOURCE_DIR}/vesica_qgis ${plugin} ${files})
file(MAKE_DIRECTORY ${plugin}/lib)
file(CREATE_LINK ../../../python/vesica ${plugin}/lib/vesica SYMBOLIC)
