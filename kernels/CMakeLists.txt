# Each kernel source is compiled once for each instruction set, against that set's header in vector/.
set(kernel_sources conditions.c draw.c jacobian.c peak.c set.c solver.c training.c trials.c)

# Without this GCC gathers each chain of dependent FMAs into one run, which costs a seventh of their speed.
set_source_files_properties(conditions.c PROPERTIES COMPILE_OPTIONS "$<$<C_COMPILER_ID:GNU>:-fno-tree-ter>")

add_library(evs_dispatch OBJECT dispatch.c)
target_link_libraries(evs_dispatch PRIVATE evs_options)
set(EVS_KERNEL_OBJECTS $<TARGET_OBJECTS:evs_dispatch>)

macro(evs_add_kernel_set name)
    add_library(evs_kernels_${name} OBJECT ${kernel_sources})
    target_link_libraries(evs_kernels_${name} PRIVATE evs_options)
    target_compile_definitions(evs_kernels_${name} PRIVATE KERNEL_SET=${name} KERNEL_VECTOR="vector/${name}.h")
    target_compile_options(evs_kernels_${name} PRIVATE ${ARGN})
    list(APPEND EVS_KERNEL_OBJECTS $<TARGET_OBJECTS:evs_kernels_${name}>)
endmacro()

# Ask the compiler, as dispatch.c does: the system's processor name can differ from the target's.
include(CheckSymbolExists)
check_symbol_exists(__x86_64__ "" EVS_TARGET_X86_64)
check_symbol_exists(__aarch64__ "" EVS_TARGET_AARCH64)

evs_add_kernel_set(portable)
if(EVS_TARGET_X86_64)
    evs_add_kernel_set(avx512 -mavx512f -mavx512dq -mfma)
    evs_add_kernel_set(avx2 -mavx2 -mfma)
elseif(EVS_TARGET_AARCH64)
    evs_add_kernel_set(neon)
endif()

set(EVS_KERNEL_OBJECTS ${EVS_KERNEL_OBJECTS} PARENT_SCOPE)
