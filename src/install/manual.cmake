# The man page and the completions, written by a tool that is linked with the program's own command tables.
if(CMAKE_CROSSCOMPILING AND NOT CMAKE_CROSSCOMPILING_EMULATOR)
    message(STATUS "evoscheme: no man page or completions, as CMAKE_CROSSCOMPILING_EMULATOR is not set")
    return()
endif()

file(GLOB manual_sources CONFIGURE_DEPENDS ../cli/manual/*.c)
add_executable(evs_write_manual ${manual_sources} "$<FILTER:$<TARGET_OBJECTS:evs_program>,EXCLUDE,/main\\.c\\.o>")
target_link_libraries(evs_write_manual PRIVATE $<TARGET_PROPERTY:evs_program,LINK_LIBRARIES>)
set_target_properties(evs_write_manual PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${made})

set(manual_files evoscheme.1 evoscheme.bash _evoscheme)
add_custom_command(OUTPUT ${manual_files} COMMAND evs_write_manual DEPENDS evs_write_manual)
add_custom_target(evs_manual ALL DEPENDS ${manual_files})
add_dependencies(evs_installed evs_manual)

install(FILES ${made}/evoscheme.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
install(FILES ${made}/evoscheme.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
        RENAME evoscheme)
install(FILES ${made}/_evoscheme DESTINATION ${CMAKE_INSTALL_DATADIR}/zsh/site-functions)
