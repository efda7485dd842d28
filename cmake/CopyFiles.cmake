# Makes `target` keep a copy of some files, which are named relative to `from`, in the folder `to`.
function(copy_files target from to)
  foreach(name ${ARGN})
    add_custom_command(OUTPUT ${to}/${name} DEPENDS ${from}/${name} COMMENT "Copying ${name}"
                       COMMAND ${CMAKE_COMMAND} -E copy ${from}/${name} ${to}/${name})
    list(APPEND copies ${to}/${name})
  endforeach()
  add_custom_target(${target} ALL DEPENDS ${copies})
endfunction()
