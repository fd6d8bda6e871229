# Fails unless PROGRAM succeeds and prints exactly the contents of the file EXPECTED.
execute_process(COMMAND "${PROGRAM}" OUTPUT_VARIABLE printed COMMAND_ERROR_IS_FATAL ANY)
file(READ "${EXPECTED}" expected)
if(NOT printed STREQUAL expected)
    message(FATAL_ERROR "The page says:\n${expected}The example printed:\n${printed}")
endif()
