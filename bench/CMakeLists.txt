# What the tests need as well: figures, their files and their comparison.
add_library(evs_bench_figures STATIC compare.c compare_counts.c headline.c history.c interval.c report.c)
target_link_libraries(evs_bench_figures PUBLIC evs_internal)

file(GLOB suite_sources CONFIGURE_DEPENDS suites/*.c)
add_executable(evs_bench against.c baseline_de.c counted_work.c counts.c machine.c main.c options.c print.c
               program.c rig.c runner.c suites.c turns.c workload.c ${suite_sources})
target_link_libraries(evs_bench PRIVATE evs_bench_figures)
target_compile_definitions(evs_bench PRIVATE EVS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                           EVS_BUILD_DIR="${PROJECT_BINARY_DIR}" EVS_PROGRAM="$<TARGET_FILE:evs_program>"
                           EVS_COMPILER="${CMAKE_C_COMPILER_ID} ${CMAKE_C_COMPILER_VERSION}"
                           EVS_COMPILER_PATH="${CMAKE_C_COMPILER}" EVS_C_FLAGS="${CMAKE_C_FLAGS}")
set_target_properties(evs_bench PROPERTIES OUTPUT_NAME evoscheme-bench)
add_dependencies(evs_bench evs_program)

# The baseline gets all that the compiler can do for plain code.
set_source_files_properties(baseline_de.c PROPERTIES COMPILE_OPTIONS "-O3;-march=native;-ffp-contract=fast")

add_subdirectory(precision)
