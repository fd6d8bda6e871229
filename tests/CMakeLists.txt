pkg_check_modules(CRITERION REQUIRED IMPORTED_TARGET criterion)

file(GLOB_RECURSE test_sources CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} test_*.c)
file(GLOB support_sources CONFIGURE_DEPENDS support/*.c)

add_executable(evs_tests ${test_sources} ${support_sources})
target_include_directories(evs_tests PRIVATE .)
target_link_libraries(evs_tests PRIVATE evs_bench_figures evs_precision evs_internal PkgConfig::CRITERION)
target_compile_definitions(evs_tests PRIVATE EVS_PROGRAM="$<TARGET_FILE:evs_program>"
                           EVS_SOURCE_DIR="${PROJECT_SOURCE_DIR}" EVS_SANITIZED=$<BOOL:${EVS_SANITIZE}>)
add_dependencies(evs_tests evs_program)

# One CTest entry a folder, which runs the suites whose names start with the folder's: Test(engine_random, ...).
list(TRANSFORM test_sources REPLACE "/.*" "" OUTPUT_VARIABLE folders)
list(REMOVE_DUPLICATES folders)
foreach(folder IN LISTS folders)
    add_test(NAME ${folder} COMMAND evs_tests --filter "${folder}*/*")
    # Criterion passes when a filter matches nothing, and when a sanitizer reports after a test has ended.
    # Its tests run side by side, so waiting OpenMP threads must not spin.
    set_tests_properties(${folder} PROPERTIES TIMEOUT 600 ENVIRONMENT OMP_WAIT_POLICY=passive
                         FAIL_REGULAR_EXPRESSION "Tested: 0 ;ERROR: [A-Za-z]+Sanitizer;runtime error:")
endforeach()

list(JOIN folders "|" folder_pattern)
add_test(NAME every_suite_runs COMMAND ${CMAKE_COMMAND} -DTESTS=$<TARGET_FILE:evs_tests>
         -DFOLDERS=${folder_pattern} -P ${CMAKE_CURRENT_SOURCE_DIR}/support/every_suite_runs.cmake)
set_tests_properties(every_suite_runs PROPERTIES TIMEOUT 60)

# The manual has examples of the benchmarks too.
add_custom_target(evs_manual_programs ALL)
add_dependencies(evs_manual_programs evs_program evs_bench)
add_test(NAME manual COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual/run.sh $<TARGET_FILE:evs_program>)
add_test(NAME manual_faults COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/manual/faults.sh $<TARGET_FILE:evs_program>)
set_tests_properties(manual manual_faults PROPERTIES TIMEOUT 600)

add_test(NAME includes COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/lint/includes.sh)
set_tests_properties(includes PROPERTIES TIMEOUT 120)

add_subdirectory(library)
add_subdirectory(released)

# Open MPI leaks by design, so the sanitizers see the same protocol through tests/resume/test_team.c instead.
if(TARGET evoscheme_mpi AND NOT EVS_SANITIZE)
    add_test(NAME ranks COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/resume/ranks.sh ${MPIEXEC_EXECUTABLE} $<TARGET_FILE:evs_program>)
    set_tests_properties(ranks PROPERTIES TIMEOUT 600)
endif()
