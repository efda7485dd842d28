# The Windows build, with its tests run under Wine, in a Wine prefix of the build's own.
include(${CMAKE_CURRENT_LIST_DIR}/windows.cmake)
set(CMAKE_CROSSCOMPILING_EMULATOR env WINEPREFIX=${CMAKE_BINARY_DIR}/prefix WINEPATH=${CMAKE_BINARY_DIR}
                                  WINEDEBUG=-all WINEDLLOVERRIDES=mscoree,mshtml= wine)
