# Compiled against the released headers, and run with today's shared library. It is linked by file name, since
# the target would bring today's headers along.
add_executable(released_client client.c)
target_include_directories(released_client PRIVATE include)
target_compile_options(released_client PRIVATE $<TARGET_PROPERTY:evs_options,INTERFACE_COMPILE_OPTIONS>)
target_link_options(released_client PRIVATE $<TARGET_PROPERTY:evs_options,INTERFACE_LINK_OPTIONS>)
target_link_libraries(released_client PRIVATE $<TARGET_LINKER_FILE:evoscheme> m)
set_target_properties(released_client PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}
                      BUILD_RPATH ${PROJECT_BINARY_DIR})
add_dependencies(released_client evoscheme)
if(TARGET evoscheme_mpi AND NOT EVS_SANITIZE)
    target_compile_definitions(released_client PRIVATE WITH_MPI)
    target_link_libraries(released_client PRIVATE $<TARGET_LINKER_FILE:evoscheme_mpi>)
    add_dependencies(released_client evoscheme_mpi)
endif()
add_test(NAME released_client COMMAND released_client ${CMAKE_CURRENT_BINARY_DIR}/study)
set_tests_properties(released_client PROPERTIES TIMEOUT 300 ENVIRONMENT OMP_WAIT_POLICY=passive)
