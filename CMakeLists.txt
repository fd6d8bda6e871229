cmake_minimum_required(VERSION 3.21)
project(evoscheme VERSION 1.0.0 LANGUAGES C
        DESCRIPTION "Designs and checks numerical schemes by Differential Evolution")

option(EVS_BUILD_TESTS "Build the tests (needs Criterion)" OFF)
option(EVS_BUILD_BENCH "Build the benchmarks" OFF)
option(EVS_MPI "Build libevoscheme-mpi, if MPI is found" ON)
option(EVS_WERROR "Treat compiler warnings as errors" OFF)
option(EVS_SANITIZE "Build with AddressSanitizer and UndefinedBehaviorSanitizer" OFF)

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()

set(CMAKE_C_STANDARD 11)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})

include(src/install/dependencies.cmake)

# What all of the project's own code is compiled with. Contraction is off because results must not depend on
# where a compiler chooses to fuse a multiplication and an addition.
add_library(evs_options INTERFACE)
target_include_directories(evs_options INTERFACE include src ${PROJECT_SOURCE_DIR})
target_compile_definitions(evs_options INTERFACE _XOPEN_SOURCE=700 EVS_VERSION_STRING="${PROJECT_VERSION}")
target_compile_options(evs_options INTERFACE -ffp-contract=off -fno-math-errno -Wall -Wextra -Wconversion
                       $<$<BOOL:${EVS_WERROR}>:-Werror>)
target_link_libraries(evs_options INTERFACE OpenMP::OpenMP_C Threads::Threads PkgConfig::EVS_DEPENDENCIES m
                      ${CMAKE_DL_LIBS})
# This leaves LAPACKE and OpenBLAS out of whatever reaches them only through src/numerics/blas_calls.c.
target_link_options(evs_options INTERFACE LINKER:--as-needed)
if(EVS_SANITIZE)
    set(sanitizers -fsanitize=address,undefined -fno-sanitize-recover=all -fno-omit-frame-pointer)
    target_compile_options(evs_options INTERFACE ${sanitizers})
    target_link_options(evs_options INTERFACE ${sanitizers})
endif()

add_subdirectory(kernels)
add_subdirectory(src)
add_subdirectory(src/python)
add_subdirectory(src/install)

if(EVS_BUILD_BENCH)
    add_subdirectory(bench)
elseif(EVS_BUILD_TESTS)
    add_subdirectory(bench EXCLUDE_FROM_ALL)
endif()

if(EVS_BUILD_TESTS)
    enable_testing()
    add_subdirectory(tests)
endif()
