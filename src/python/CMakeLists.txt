# The Python package's library: the program without its main, and a way in. Building it needs no Python.
file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(evs_python MODULE EXCLUDE_FROM_ALL ${sources}
            "$<FILTER:$<TARGET_OBJECTS:evs_program>,EXCLUDE,/main\\.c\\.o>")
target_compile_options(evs_program PRIVATE -fPIC)
target_link_libraries(evs_python PRIVATE evs_internal)
target_link_options(evs_python PRIVATE LINKER:--no-undefined)
set_target_properties(evs_python PROPERTIES OUTPUT_NAME evoscheme-python LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
if(NOT SKBUILD OR NOT PROJECT_IS_TOP_LEVEL)
    return()
endif()

set(installed evs_python evs_program)

# auditwheel brings in only what is linked, and OpenBLAS is loaded later. So an empty library links it, and is loaded
# in its place.
if(EVS_OPENBLAS_NAME MATCHES "libevoscheme-blas")
    file(CONFIGURE OUTPUT blas.c CONTENT "int evs_blas_is_linked;\n")
    add_library(evs_python_blas MODULE ${CMAKE_CURRENT_BINARY_DIR}/blas.c)
    set(blas ${EVS_DEPENDENCIES_LINK_LIBRARIES})
    list(FILTER blas INCLUDE REGEX "/lib(openblas|lapacke)[^/]*$")
    target_link_libraries(evs_python_blas PRIVATE ${blas})
    target_link_options(evs_python_blas PRIVATE LINKER:--no-as-needed)
    set_target_properties(evs_python_blas PROPERTIES OUTPUT_NAME evoscheme-blas)
    list(APPEND installed evs_python_blas)
endif()

set_target_properties(${installed} PROPERTIES EXCLUDE_FROM_ALL OFF BUILD_WITH_INSTALL_RPATH ON
                      INSTALL_RPATH_USE_LINK_PATH ON)
install(TARGETS ${installed} DESTINATION evoscheme/native)
install(PROGRAMS command.py DESTINATION ${SKBUILD_SCRIPTS_DIR} RENAME evoscheme)
