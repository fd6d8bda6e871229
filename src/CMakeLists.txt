file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS *.c)
file(GLOB cli_sources CONFIGURE_DEPENDS cli/*.c)
list(REMOVE_ITEM library_sources ${cli_sources} ${CMAKE_CURRENT_SOURCE_DIR}/mpi/team.c)

# The data become strings, so that the program needs no files at run time: data/NAME.json becomes data_NAME, and the
# files of data/catalogue/ the list data_catalogue.
function(evs_string_of file out)
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
    file(READ ${file} bytes HEX)
    string(REGEX REPLACE "(..)" "0x\\1," bytes "${bytes}")
    set(${out} "{${bytes}0}" PARENT_SCOPE)
endfunction()
file(GLOB data_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/*.json)
file(GLOB catalogue_files CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/data/catalogue/*.json)
set(data_source "const unsigned char *const data_catalogue[] = {\n")
foreach(data_file IN LISTS catalogue_files)
    evs_string_of(${data_file} bytes)
    string(APPEND data_source "(const unsigned char[])${bytes},\n")
endforeach()
string(APPEND data_source "0};\n")
foreach(data_file IN LISTS data_files)
    cmake_path(GET data_file STEM name)
    evs_string_of(${data_file} bytes)
    string(APPEND data_source "const unsigned char data_${name}[] = ${bytes};\n")
endforeach()
file(CONFIGURE OUTPUT data.c CONTENT "${data_source}")
list(APPEND library_sources ${CMAKE_CURRENT_BINARY_DIR}/data.c)

file(GLOB manual_sources CONFIGURE_DEPENDS cli/manual/*.c)
file(GLOB python_sources CONFIGURE_DEPENDS python/*.c)
list(REMOVE_ITEM library_sources ${manual_sources} ${python_sources})

# The program, the tests and the benchmarks link the internal archive; other programs get the shared library,
# which exports the public names only.
add_library(evs_objects OBJECT ${library_sources})
target_link_libraries(evs_objects PUBLIC evs_options)
set_source_files_properties(jobs/blas.c PROPERTIES COMPILE_DEFINITIONS
                            "EVS_OPENBLAS_NAME=\"${EVS_OPENBLAS_NAME}\";EVS_LAPACKE_NAME=\"${EVS_LAPACKE_NAME}\"")
set(all_objects $<TARGET_OBJECTS:evs_objects> ${EVS_KERNEL_OBJECTS})

add_library(evs_internal STATIC ${all_objects})
target_link_libraries(evs_internal PUBLIC evs_options)

add_library(evoscheme SHARED ${all_objects})
add_library(evoscheme::evoscheme ALIAS evoscheme)
target_link_libraries(evoscheme PRIVATE evs_options)
target_include_directories(evoscheme INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
set_target_properties(evoscheme PROPERTIES VERSION ${PROJECT_VERSION} SOVERSION ${PROJECT_VERSION_MAJOR}
                      LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

add_executable(evs_program ${cli_sources})
target_link_libraries(evs_program PRIVATE evs_internal)
set_target_properties(evs_program PROPERTIES OUTPUT_NAME evoscheme BUILD_RPATH $ORIGIN)

add_custom_target(evs_program_and_library)
add_dependencies(evs_program_and_library evs_program evoscheme)

# The program loads this only under a launcher, so that it starts without MPI's cost, or without MPI.
set_source_files_properties(cli/launch.c PROPERTIES
                            COMPILE_DEFINITIONS EVS_MPI_LIBRARY="libevoscheme-mpi.so.${PROJECT_VERSION_MAJOR}")
if(EVS_MPI)
    find_package(MPI 2.0 QUIET COMPONENTS C) # MPI_Init_thread
endif()
if(EVS_MPI AND MPI_C_FOUND)
    add_library(evoscheme_mpi SHARED mpi/team.c)
    add_library(evoscheme::mpi ALIAS evoscheme_mpi)
    target_link_libraries(evoscheme_mpi PRIVATE evs_options MPI::MPI_C)
    target_include_directories(evoscheme_mpi INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
    set_target_properties(evoscheme_mpi PROPERTIES OUTPUT_NAME evoscheme-mpi EXPORT_NAME mpi VERSION ${PROJECT_VERSION}
                          SOVERSION ${PROJECT_VERSION_MAJOR} LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
    add_dependencies(evs_program evoscheme_mpi)
endif()
