/* Parting a program into its schemes, and taking the one that is meant. */
#ifndef FORMATS_READ_CHOICE_H
#define FORMATS_READ_CHOICE_H

#include "formats/read/program.h"

#include <evoscheme/read.h>

typedef enum verdict_of_code {
    NOTHING_FOUND,
    SHEET_MAY_DO, /* the text may as well be labelled rows of numbers */
    CODE_DECIDES
} verdict_of_code;

/* Reads the one scheme, or the one that is selected, and strikes its numbers out of the account. */
evs_status program_choose(program *p, const evs_read_settings *settings, tally *account, evs_scheme **scheme,
                          verdict_of_code *verdict);

#endif
