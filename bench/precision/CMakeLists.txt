# The problems, their solutions and a solver: for the tests, and as a module for the scripts here.
add_library(evs_precision OBJECT mirror.c problems.c reference.c)
set_target_properties(evs_precision PROPERTIES POSITION_INDEPENDENT_CODE ON C_VISIBILITY_PRESET default)
target_link_libraries(evs_precision PRIVATE evs_options PUBLIC m)

add_library(evs_precision_module MODULE)
target_link_libraries(evs_precision_module PRIVATE evs_precision)
set_target_properties(evs_precision_module PROPERTIES PREFIX "" OUTPUT_NAME precision
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
add_dependencies(evs_precision_module evs_program)
