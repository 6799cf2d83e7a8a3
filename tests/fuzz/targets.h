#pragma once

/* A libFuzzer target for each parser of ours. `make fuzz` runs them, and a test runs each on its seeds. */

#include "base/buffer.h"

typedef struct {
    const char *name;
    /* The input ends in a NUL, and may be altered. Returns whether it was accepted. */
    bool (*parse)(tp_buffer *input);
    /* Writes the seed of that number with our own writer, and returns false when there are no more. */
    bool (*seed)(size_t number, tp_buffer *out);
} fuzz_target;

/* Ends with a row of zeros. */
extern const fuzz_target fuzz_targets[];
