/* An empty working folder for one test: TestSuite(name, .init = scratch_enter, .fini = scratch_leave). */
#ifndef SUPPORT_SCRATCH_H
#define SUPPORT_SCRATCH_H

#include <stdbool.h>
#include <stddef.h>

void scratch_enter(void);
void scratch_leave(void);

void scratch_write(const char *path, const char *contents);

/* The file's contents, which the caller frees. The test fails if it cannot be read. */
char *scratch_read(const char *path);

/* Whether the file holds exactly this. */
bool scratch_holds(const char *path, const char *contents);

/* How many entries the working folder has, hidden ones too. */
size_t scratch_entry_count(void);

#endif
