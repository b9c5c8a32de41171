# The course's six programs, as links in build/malh/ to linhash.exe, which goes by its name.
file(MAKE_DIRECTORY ${PROJECT_BINARY_DIR}/malh)
foreach(verb create insert select stats dump gendata)
  file(CREATE_LINK ../linhash.exe ${PROJECT_BINARY_DIR}/malh/${verb} SYMBOLIC)
endforeach()
