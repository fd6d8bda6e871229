#include <evoscheme/status.h>

const char *evs_version(void) {
    return EVS_VERSION_STRING;
}
