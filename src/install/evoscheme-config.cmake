# find_package(evoscheme) gives evoscheme::evoscheme, and with COMPONENTS mpi also evoscheme::mpi.

# Reached through the link /lib, the package would look for its headers in /include.
get_filename_component(evoscheme_folder "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
include("${evoscheme_folder}/evoscheme-targets.cmake")

if("mpi" IN_LIST evoscheme_FIND_COMPONENTS AND EXISTS "${evoscheme_folder}/evoscheme-mpi-targets.cmake")
    include("${evoscheme_folder}/evoscheme-mpi-targets.cmake")
    set(evoscheme_mpi_FOUND TRUE)
endif()

foreach(evoscheme_component IN LISTS evoscheme_FIND_COMPONENTS)
    if(evoscheme_FIND_REQUIRED_${evoscheme_component} AND NOT evoscheme_${evoscheme_component}_FOUND)
        set(evoscheme_FOUND FALSE)
        set(evoscheme_NOT_FOUND_MESSAGE "its component '${evoscheme_component}' is not installed")
    endif()
endforeach()
unset(evoscheme_component)
unset(evoscheme_folder)
