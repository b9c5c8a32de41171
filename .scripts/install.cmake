# What `cmake --install` installs, and CPack packs.
include(GNUInstallDirs)

function(install_part part summary)
  get_target_property(file ${part}_program OUTPUT_NAME)
  set(page ${PROJECT_BINARY_DIR}/${file}.1)
  install(TARGETS ${part}_program)
  install(CODE "execute_process(
    COMMAND bash \"${PROJECT_SOURCE_DIR}/.scripts/manpage\" \"$<TARGET_FILE:${part}_program>\"
            \"${summary}\"
    OUTPUT_FILE \"${page}\" RESULT_VARIABLE failed)
  if(failed)
    message(FATAL_ERROR \"cannot make the man page of ${file}\")
  endif()")
  install(FILES ${page} DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES .scripts/completion.bash RENAME ${file}
          DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions)
endfunction()

install_part(linhash "linear hashing, and hash index files")
install_part(extsort "external merge sort, of emulated pages and of real files")
install_part(ghj "Grace hash join, of emulated pages and of real tables")
install(FILES README.md TYPE DOC)
install(DIRECTORY docs data TYPE DOC)

set(CPACK_GENERATOR TGZ)
find_program(DPKG_SHLIBDEPS dpkg-shlibdeps)
if(DPKG_SHLIBDEPS)
  list(APPEND CPACK_GENERATOR DEB)
endif()
set(CPACK_PACKAGE_CONTACT "The disktrio maintainers")
set(CPACK_PACKAGE_VENDOR "The disktrio maintainers")
set(CPACK_PACKAGE_DESCRIPTION
    "Three course programs, which also sort, join and index files larger than memory.")
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_STRIP_FILES ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION database)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
include(CPack)
