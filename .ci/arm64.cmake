# Builds for arm64 with Debian's cross compiler, and runs the tests under qemu-user.
set(CMAKE_SYSTEM_NAME Linux)
set(CMAKE_SYSTEM_PROCESSOR aarch64)
set(CMAKE_C_COMPILER aarch64-linux-gnu-gcc)
set(CMAKE_CXX_COMPILER aarch64-linux-gnu-g++)
set(CMAKE_FIND_ROOT_PATH /usr/aarch64-linux-gnu)
set(CMAKE_FIND_ROOT_PATH_MODE_LIBRARY ONLY)
set(CMAKE_FIND_ROOT_PATH_MODE_INCLUDE ONLY)
set(libraries ${CMAKE_BINARY_DIR}-libraries)  # From .ci/arm64-libraries.
set(CMAKE_CROSSCOMPILING_EMULATOR qemu-aarch64 -L ${libraries})

# The tests look for the programs in this folder first.
foreach(program linhash.exe externalMergeSort.exe GHJ)
  set(wrapper ${CMAKE_BINARY_DIR}/emulated/${program})
  file(WRITE ${wrapper}
       "#!/bin/sh\nexec qemu-aarch64 -L '${libraries}' '${CMAKE_BINARY_DIR}/${program}' \"$@\"\n")
  file(CHMOD ${wrapper} PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endforeach()
