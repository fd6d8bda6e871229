/* Settings of the whole process, which the program may make and the library may not. */
#ifndef CLI_RESOURCES_H
#define CLI_RESOURCES_H

/* Keeps OpenBLAS small, and makes GMP and MPFR exit with a message, not abort, when memory runs out. Call it
 * before any thread starts. */
void resources_prepare(void);

#endif
