# Run by CPack on the staged files: moves them to where Debian looks for them.
if(NOT CPACK_GENERATOR STREQUAL DEB)
    return()
endif()

set(share ${CPACK_TEMPORARY_DIRECTORY}/evoscheme/usr/share)
file(RENAME ${share}/doc/evoscheme/LICENSE ${share}/doc/evoscheme/copyright)
if(EXISTS ${share}/man/man1/evoscheme.1)
    execute_process(COMMAND gzip -9n ${share}/man/man1/evoscheme.1 COMMAND_ERROR_IS_FATAL ANY)
    file(RENAME ${share}/zsh/site-functions ${share}/zsh/vendor-completions)
endif()
if(EXISTS ${CPACK_TEMPORARY_DIRECTORY}/mpi)
    file(COPY ${share}/doc/evoscheme/copyright
         DESTINATION ${CPACK_TEMPORARY_DIRECTORY}/mpi/usr/share/doc/evoscheme-mpi)
endif()
