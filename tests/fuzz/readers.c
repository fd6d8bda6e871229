/* libFuzzer's entry to the readers of schemes, samples and spectra. */
#include "../read/invariants.h"

#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length) {
    if (!readers_behave(bytes, length))
        abort();
    return 0;
}
