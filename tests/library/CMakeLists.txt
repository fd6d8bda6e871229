# These tests link the shared library, as another program would, so they reach its public names only.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_executable(evs_library_tests ${sources})
target_link_libraries(evs_library_tests PRIVATE evoscheme::evoscheme evs_options PkgConfig::CRITERION)

set(failures "Tested: 0 ;ERROR: [A-Za-z]+Sanitizer;runtime error:")
add_test(NAME library COMMAND evs_library_tests)
set_tests_properties(library PROPERTIES TIMEOUT 600 FAIL_REGULAR_EXPRESSION "${failures}" FIXTURES_REQUIRED comma
                     ENVIRONMENT OMP_WAIT_POLICY=passive)

# Few machines have a locale with a decimal comma installed, so one is compiled here.
add_test(NAME library_locale COMMAND localedef -i de_DE -f ISO-8859-1 ${CMAKE_CURRENT_BINARY_DIR}/comma)
set_tests_properties(library_locale PROPERTIES TIMEOUT 60 FIXTURES_SETUP comma)
target_compile_definitions(evs_library_tests PRIVATE EVS_TEST_FOLDER="${CMAKE_CURRENT_BINARY_DIR}")

foreach(host IN ITEMS blas_host limited_host)
    add_executable(${host} hosts/${host}.c)
    target_link_libraries(${host} PRIVATE evoscheme::evoscheme evs_options)
    set_target_properties(${host} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
endforeach()

add_test(NAME library_blas COMMAND blas_host)
set_tests_properties(library_blas PROPERTIES TIMEOUT 120 ENVIRONMENT OMP_WAIT_POLICY=passive)

# Debian keeps each build of OpenBLAS in a folder of its own. An unpacked libopenblas0-pthread will do as well.
find_path(EVS_PTHREAD_OPENBLAS libopenblas.so.0 PATHS /usr/lib/${CMAKE_LIBRARY_ARCHITECTURE}/openblas-pthread
          NO_DEFAULT_PATH)
add_test(NAME library_blas_pthread COMMAND blas_host)
set_tests_properties(library_blas_pthread PROPERTIES TIMEOUT 120 ENVIRONMENT LD_LIBRARY_PATH=${EVS_PTHREAD_OPENBLAS}
                     FAIL_REGULAR_EXPRESSION "USE_OPENMP;SINGLE_THREADED")
if(NOT EVS_PTHREAD_OPENBLAS)
    set_tests_properties(library_blas_pthread PROPERTIES DISABLED ON)
endif()

set(binaries "")
foreach(target IN ITEMS evs_program evs_installed_program evoscheme evoscheme_mpi)
    if(TARGET ${target})
        list(APPEND binaries $<TARGET_FILE:${target}>)
    endif()
endforeach()
add_test(NAME library_binaries COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/binaries.sh ${binaries})
set_tests_properties(library_binaries PROPERTIES TIMEOUT 60)

add_test(NAME library_defaults COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/defaults.sh $<TARGET_FILE:evoscheme>)

# AddressSanitizer maps terabytes, so it cannot start under a limit.
if(NOT EVS_SANITIZE)
    add_test(NAME library_limits COMMAND ${CMAKE_CURRENT_SOURCE_DIR}/limits.sh $<TARGET_FILE:evs_program>
             $<TARGET_FILE:limited_host>)
    set_tests_properties(library_limits PROPERTIES TIMEOUT 600)
endif()

# Each C block of the page is a program, and the text block after it is what it must print.
set(page_file ${PROJECT_SOURCE_DIR}/docs/library.md)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${page_file})
file(READ ${page_file} page)
string(REGEX MATCHALL "```c\n" examples "${page}")
list(LENGTH examples count)
foreach(number RANGE 1 ${count})
    if(NOT page MATCHES "```c\n([^`]*)```\n\n```text\n([^`]*)```(.*)")
        message(FATAL_ERROR "${page_file} needs C examples, each followed by its output")
    endif()
    set(source "${CMAKE_MATCH_1}")
    set(output "${CMAKE_MATCH_2}")
    set(page "${CMAKE_MATCH_3}")
    set(example library_example_${number})
    file(CONFIGURE OUTPUT ${example}.c CONTENT "@source@" @ONLY)
    file(CONFIGURE OUTPUT ${example}.txt CONTENT "@output@" @ONLY)
    add_executable(${example} ${CMAKE_CURRENT_BINARY_DIR}/${example}.c)
    target_link_libraries(${example} PRIVATE evoscheme::evoscheme evs_options)
    set_target_properties(${example} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR})
    add_test(NAME ${example} COMMAND ${CMAKE_COMMAND} -DPROGRAM=$<TARGET_FILE:${example}>
             -DEXPECTED=${CMAKE_CURRENT_BINARY_DIR}/${example}.txt -P ${CMAKE_CURRENT_SOURCE_DIR}/prints.cmake)
    set_tests_properties(${example} PROPERTIES TIMEOUT 120 ENVIRONMENT OMP_WAIT_POLICY=passive)
endforeach()
