# The Debian packages evoscheme and, where MPI was found, evoscheme-mpi.
set(CPACK_GENERATOR DEB)
set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR}/packages)
set(CPACK_PACKAGE_CONTACT "The evoscheme authors" CACHE STRING "The packages' maintainer")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_STRIP_FILES ON)
set(CPACK_PRE_BUILD_SCRIPTS ${CMAKE_CURRENT_LIST_DIR}/debian_layout.cmake)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "${PROJECT_SOURCE_DIR}/(build|study)/")

set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_COMPONENTS_ALL evoscheme)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION math)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS_POLICY ">=")
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

set(CPACK_DEBIAN_EVOSCHEME_PACKAGE_NAME evoscheme)
set(CPACK_DEBIAN_EVOSCHEME_DESCRIPTION
    "The program, the C library and its headers, for finite-difference stencils,
Adams-Bashforth methods and Runge-Kutta tableaux.")
# Every gnuplot provides gnuplot-nox. The OpenMP build of OpenBLAS starts no threads inside a search's own.
# It and LAPACKE are loaded at run time, so dpkg-shlibdeps does not see them.
set(CPACK_DEBIAN_EVOSCHEME_PACKAGE_DEPENDS "gnuplot-nox, liblapacke, libopenblas0-openmp | libopenblas0-pthread")

if(TARGET evoscheme_mpi)
    list(APPEND CPACK_COMPONENTS_ALL mpi)
    set(CPACK_DEBIAN_EVOSCHEME_PACKAGE_SUGGESTS evoscheme-mpi)
    set(CPACK_DEBIAN_MPI_PACKAGE_NAME evoscheme-mpi)
    set(CPACK_DEBIAN_MPI_DESCRIPTION "The library with which evoscheme shares a search among MPI ranks.")
    set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS "evoscheme (= ${PROJECT_VERSION})")
    set(CPACK_DEBIAN_MPI_PACKAGE_RECOMMENDS mpi-default-bin)
endif()

include(CPack)
