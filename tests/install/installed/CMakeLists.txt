# A C++ project that uses an installed evoscheme.
cmake_minimum_required(VERSION 3.21)
project(installed LANGUAGES CXX)

find_package(evoscheme 999 QUIET)
if(evoscheme_FOUND)
    message(FATAL_ERROR "evoscheme ${evoscheme_VERSION} passed for version 999")
endif()
find_package(evoscheme QUIET COMPONENTS nonsense)
if(evoscheme_FOUND)
    message(FATAL_ERROR "a component that does not exist was found")
endif()

find_package(evoscheme 1.0 REQUIRED COMPONENTS ${COMPONENTS})
set_source_files_properties(../consumer.c PROPERTIES LANGUAGE CXX)
add_executable(consumer ../consumer.c)
list(TRANSFORM COMPONENTS PREPEND evoscheme:: OUTPUT_VARIABLE extras)
target_link_libraries(consumer PRIVATE evoscheme::evoscheme ${extras})
