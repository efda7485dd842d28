# BUILD/python is a folder for PYTHONPATH. The package finds the library by a link beside its modules.
set(package ${PROJECT_BINARY_DIR}/python/vesica)
file(GLOB files CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/vesica vesica/*.py vesica/py.typed)
copy_files(python_package ${CMAKE_CURRENT_SOURCE_DIR}/vesica ${package} ${files})
file(MAKE_DIRECTORY ${package})
file(CREATE_LINK ../../${VESICA_SONAME} ${package}/${VESICA_SONAME} SYMBOLIC)
