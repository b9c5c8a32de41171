# The course's programs, as links in build/malh/ to linhash.exe, which goes by its name. On a file
# system without links they are scripts.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/malh)
foreach(verb create insert select query stats dump gendata)
  set(program ${PROJECT_BINARY_DIR}/malh/${verb})
  file(CREATE_LINK ../linhash.exe ${program} RESULT failure SYMBOLIC)
  if(NOT failure STREQUAL "0")
    file(WRITE ${program} "#!/bin/sh\nexec \"$(dirname \"$0\")/../linhash.exe\" malh ${verb} \"$@\"\n")
    execute_process(COMMAND chmod +x ${program} ERROR_QUIET)
  endif()
endforeach()
