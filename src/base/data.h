/* The files of data/, built into the library as NUL-terminated text. */
#ifndef BASE_DATA_H
#define BASE_DATA_H

extern const unsigned char *const data_catalogue[]; /* in the order of the files' names; ends with NULL */
extern const unsigned char data_paper[];

#endif
