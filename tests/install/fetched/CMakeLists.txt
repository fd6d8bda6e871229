# A project that fetches evoscheme from the git repository URL, and must be left as it was.
cmake_minimum_required(VERSION 3.21)
project(fetched LANGUAGES C)
enable_testing()

include(FetchContent)
FetchContent_Declare(evoscheme GIT_REPOSITORY ${URL} GIT_TAG main)
FetchContent_MakeAvailable(evoscheme)

add_executable(consumer ../consumer.c)
target_link_libraries(consumer PRIVATE evoscheme::evoscheme)

foreach(target evs_tests evs_bench)
    if(TARGET ${target})
        message(FATAL_ERROR "the target ${target} leaked")
    endif()
endforeach()
foreach(variable CMAKE_BUILD_TYPE CMAKE_C_STANDARD CMAKE_RUNTIME_OUTPUT_DIRECTORY CPACK_PACKAGE_CONTACT)
    if(${variable})
        message(FATAL_ERROR "${variable} leaked")
    endif()
endforeach()
file(GENERATE OUTPUT inherited_flags
     CONTENT "$<TARGET_PROPERTY:consumer,COMPILE_OPTIONS>$<TARGET_PROPERTY:consumer,COMPILE_DEFINITIONS>")
