# What the build needs. Beside each least version is the newest thing that we use of it.
find_package(OpenMP 3.0 REQUIRED COMPONENTS C) # omp_get_thread_limit
find_package(Threads REQUIRED)
find_package(PkgConfig)
set(modules gmp>=5.0          # mpq_inits
            mpfr>=4.1         # mpfr_cmpabs_ui
            jansson>=2.11     # json_sprintf, json_error_code
            lapacke>=3.4      # the first LAPACK with LAPACKE
            openblas>=0.2.14) # openblas_get_num_threads
set(debian_packages libgmp-dev libmpfr-dev libjansson-dev liblapacke-dev libopenblas-openmp-dev)
if(NOT PKG_CONFIG_FOUND)
    list(JOIN debian_packages " " debian_packages)
    message(FATAL_ERROR "evoscheme needs pkg-config to find its libraries. On Debian or Ubuntu:\n"
                        "  sudo apt install pkgconf ${debian_packages}")
endif()
pkg_check_modules(EVS_DEPENDENCIES IMPORTED_TARGET ${modules})
if(NOT EVS_DEPENDENCIES_FOUND)
    set(missing_modules "")
    set(missing_packages "")
    foreach(module package IN ZIP_LISTS modules debian_packages)
        pkg_check_modules(EVS_HAS_${package} QUIET ${module})
        if(NOT EVS_HAS_${package}_FOUND)
            string(APPEND missing_modules " ${module}")
            string(APPEND missing_packages " ${package}")
        endif()
    endforeach()
    message(FATAL_ERROR "evoscheme needs libraries that are missing:${missing_modules}. On Debian or Ubuntu:\n"
                        "  sudo apt install${missing_packages}")
endif()

include(CheckSymbolExists)
include(CMakePushCheckState)
cmake_push_check_state(RESET)
set(CMAKE_REQUIRED_DEFINITIONS -D_GNU_SOURCE)
check_symbol_exists(posix_spawn_file_actions_addchdir_np spawn.h EVS_HAS_SPAWN_IN_FOLDER)
cmake_pop_check_state()
if(NOT EVS_HAS_SPAWN_IN_FOLDER)
    message(FATAL_ERROR "evoscheme needs posix_spawn_file_actions_addchdir_np, which glibc has from 2.29 on")
endif()

# OpenBLAS and LAPACKE are loaded when a design first needs them, by the names that linking would have recorded.
foreach(library IN ITEMS openblas lapacke)
    string(TOUPPER EVS_${library}_NAME variable)
    set(${variable} "" CACHE STRING "The name that ${library} is loaded by; empty for that of the one found")
    if(NOT ${variable})
        set(found ${EVS_DEPENDENCIES_LINK_LIBRARIES})
        list(FILTER found INCLUDE REGEX "/lib${library}[^/]*$")
        execute_process(COMMAND ${CMAKE_OBJDUMP} -p ${found} OUTPUT_VARIABLE headers ERROR_QUIET)
        if(headers MATCHES "SONAME +([^\n]+)")
            set(${variable} ${CMAKE_MATCH_1})
        elseif(library STREQUAL lapacke AND NOT found)
            set(${variable} ${EVS_OPENBLAS_NAME}) # most builds of OpenBLAS hold LAPACKE too
        else()
            message(FATAL_ERROR "evoscheme needs ${library} as a shared library: set ${variable} to its name")
        endif()
    endif()
endforeach()
