# What `cmake --install` lays out. No file names the prefix, so it can be chosen late and moved later.
include(CMakePackageConfigHelpers)

# Installs a program or a module that finds the library relative to itself, and other libraries where it
# was linked to them, as in a conda environment.
function(install_beside_library target folder)
  file(RELATIVE_PATH library /${folder} /${CMAKE_INSTALL_LIBDIR})
  set_target_properties(${target} PROPERTIES INSTALL_RPATH "$ORIGIN/${library}" INSTALL_RPATH_USE_LINK_PATH ON)
  install(TARGETS ${target} DESTINATION ${folder})
endfunction()

set_target_properties(vesica PROPERTIES INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS vesica EXPORT vesica INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY plugin/include/ TYPE INCLUDE)
install(DIRECTORY docs TYPE DOC)
install(FILES README.md TYPE DOC)
install(FILES LICENSE TYPE DOC RENAME copyright)

set(config ${CMAKE_INSTALL_LIBDIR}/cmake/vesica)
install(EXPORT vesica NAMESPACE vesica:: FILE vesica-config.cmake DESTINATION ${config})
write_basic_package_version_file(share/vesica-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES ${PROJECT_BINARY_DIR}/share/vesica-config-version.cmake DESTINATION ${config})

file(RELATIVE_PATH PREFIX_FROM_PKGCONFIG /${CMAKE_INSTALL_LIBDIR}/pkgconfig /)
string(REGEX REPLACE "/$" "" PREFIX_FROM_PKGCONFIG ${PREFIX_FROM_PKGCONFIG})
configure_file(cmake/templates/vesica.pc.in share/vesica.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/share/vesica.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

if(VESICA_HOSTS)
  install_beside_library(mod_vesica ${CMAKE_INSTALL_LIBDIR})
  configure_file(cmake/templates/install_python.cmake.in install_python.cmake @ONLY)
  install(SCRIPT ${PROJECT_BINARY_DIR}/install_python.cmake)
endif()

if(VESICA_GDAL)
  install_beside_library(vesica_command ${CMAKE_INSTALL_BINDIR})
  if(TARGET ogr_VESICA)
    install_beside_library(ogr_VESICA ${CMAKE_INSTALL_LIBDIR}/gdalplugins)
  endif()
  set(share ${PROJECT_BINARY_DIR}/share)
  install(FILES ${share}/vesica.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${share}/vesica.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME vesica)
  # Debian keeps site-functions for /usr/local.
  string(COMPARE EQUAL "${CMAKE_INSTALL_PREFIX}" /usr system)
  install(FILES ${share}/_vesica
          DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/$<IF:${system},vendor-completions,site-functions>)
endif()
