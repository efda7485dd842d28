find_path(SQLITE_INCLUDE_DIR sqlite3ext.h REQUIRED)

add_library(mod_vesica MODULE blob.c buffers.c call.c functions.c predicates.c triggers.c)
target_include_directories(mod_vesica SYSTEM PRIVATE ${SQLITE_INCLUDE_DIR})
target_link_libraries(mod_vesica PRIVATE vesica m)
set_target_properties(mod_vesica PROPERTIES PREFIX "")
