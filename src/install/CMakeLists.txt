# What other people get: the libraries' exported names, the installed files and the packages.
option(EVS_INSTALL "Add the install rules" ${PROJECT_IS_TOP_LEVEL})

set(libraries evoscheme)
if(TARGET evoscheme_mpi)
    list(APPEND libraries evoscheme_mpi)
endif()

include(CheckLinkerFlag)
set(exports ${CMAKE_CURRENT_SOURCE_DIR}/exports.map)
check_linker_flag(C "-Wl,--version-script=${exports}" EVS_HAS_VERSION_SCRIPT)
if(EVS_HAS_VERSION_SCRIPT)
    foreach(library IN LISTS libraries)
        target_link_options(${library} PRIVATE "-Wl,--version-script=${exports}")
        set_property(TARGET ${library} APPEND PROPERTY LINK_DEPENDS ${exports})
    endforeach()
endif()

if(NOT EVS_INSTALL)
    # A project that takes this one in builds only what it links.
    if(NOT PROJECT_IS_TOP_LEVEL)
        set_target_properties(evs_program evs_internal ${libraries} PROPERTIES EXCLUDE_FROM_ALL ON)
    endif()
    return()
endif()

include(GNUInstallDirs)
include(CMakePackageConfigHelpers)
set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME evoscheme)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/evoscheme)
set(doc_folder ${CMAKE_INSTALL_DATAROOTDIR}/doc/evoscheme)
if(PROJECT_IS_TOP_LEVEL)
    set(doc_folder ${CMAKE_INSTALL_DOCDIR})
endif()

# To change a RUNPATH on installing, CMake pads the built one with empty entries, and those mean the current folder.
# So whatever is installed is linked with its final RUNPATH, and the program, which needs another, is linked twice.
add_executable(evs_installed_program $<TARGET_OBJECTS:evs_program>)
target_link_libraries(evs_installed_program PRIVATE $<TARGET_PROPERTY:evs_program,LINK_LIBRARIES>)
set_target_properties(evs_installed_program PROPERTIES OUTPUT_NAME evoscheme
                      RUNTIME_OUTPUT_DIRECTORY ${CMAKE_CURRENT_BINARY_DIR}/bin)
set_target_properties(evs_installed_program ${libraries} PROPERTIES BUILD_WITH_INSTALL_RPATH ON
                      INSTALL_RPATH_USE_LINK_PATH ON)

add_custom_target(evs_installed)
add_dependencies(evs_installed evs_installed_program ${libraries})

# Installed files name one another by relative paths, so that the prefix can be moved.
file(RELATIVE_PATH bin_to_lib ${CMAKE_INSTALL_FULL_BINDIR} ${CMAKE_INSTALL_FULL_LIBDIR})
file(RELATIVE_PATH lib_to_include ${CMAKE_INSTALL_FULL_LIBDIR} ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set_property(TARGET evs_installed_program APPEND PROPERTY INSTALL_RPATH "$ORIGIN/${bin_to_lib}")

install(TARGETS evs_installed_program)
install(TARGETS evoscheme EXPORT evoscheme-targets INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(EXPORT evoscheme-targets NAMESPACE evoscheme:: DESTINATION ${package_folder})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/evoscheme TYPE INCLUDE PATTERN mpi.h EXCLUDE)
install(FILES ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/LICENSE DESTINATION ${doc_folder})
install(DIRECTORY ${PROJECT_SOURCE_DIR}/docs DESTINATION ${doc_folder})

set(made ${CMAKE_CURRENT_BINARY_DIR})
write_basic_package_version_file(${made}/evoscheme-config-version.cmake COMPATIBILITY SameMajorVersion)
install(FILES evoscheme-config.cmake ${made}/evoscheme-config-version.cmake DESTINATION ${package_folder})
configure_file(evoscheme.pc.in evoscheme.pc @ONLY)
install(FILES ${made}/evoscheme.pc DESTINATION ${CMAKE_INSTALL_LIBDIR}/pkgconfig)

# A component of its own, so that only those who want it need MPI.
if(TARGET evoscheme_mpi)
    set_property(TARGET evoscheme_mpi APPEND PROPERTY INSTALL_RPATH "$ORIGIN")
    install(TARGETS evoscheme_mpi EXPORT evoscheme-mpi-targets COMPONENT mpi
            INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
    install(EXPORT evoscheme-mpi-targets NAMESPACE evoscheme:: DESTINATION ${package_folder} COMPONENT mpi)
    install(FILES ${PROJECT_SOURCE_DIR}/include/evoscheme/mpi.h DESTINATION ${CMAKE_INSTALL_INCLUDEDIR}/evoscheme
            COMPONENT mpi)
endif()

include(manual.cmake)
if(PROJECT_IS_TOP_LEVEL)
    include(packages.cmake)
endif()
