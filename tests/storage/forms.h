/* What the tests of the storage forms share. */
#ifndef TESTS_STORAGE_FORMS_H
#define TESTS_STORAGE_FORMS_H

#include "families/runge_kutta/storage/storage.h"
#include "formats/catalogue.h"

#include <criterion/criterion.h>
#include <evoscheme/check.h>
#include <evoscheme/read.h>
#include <math.h>
#include <string.h>

static inline evs_scheme *form_named(const char *name) {
    evs_scheme *scheme = NULL;
    cr_assert(catalogue_load(name, &scheme, NULL) == EVS_OK, "%s", name);
    return scheme;
}

static inline evs_scheme *form_parsed(const char *source) {
    evs_scheme *scheme = NULL;
    evs_error error;
    const evs_status status = evs_scheme_parse(source, strlen(source), "in", &scheme, &error);
    cr_assert(status == EVS_OK, "%s\n%s", source, error.message);
    return scheme;
}

/* Frees the scheme. */
static inline evs_result *form_checked(evs_scheme *scheme) {
    evs_result *result = NULL;
    cr_assert(evs_check((const evs_scheme *[]){scheme}, 1, NULL, &result, NULL) == EVS_OK);
    evs_scheme_free(scheme);
    return result;
}

static inline bool form_says(const evs_result *result, const char *path, const char *words) {
    const char *found = evs_result_string(result, path);
    return found && strstr(found, words);
}

#endif
