#pragma once

/* The cheapest path through a lattice whose states may differ from step to step. */

#include "tropos/core.h"

#include <stdint.h>

typedef struct {
    size_t steps;
    size_t max_states; /* at most 65535 */
    void *context;
    /* Writes the cost of being in each state at this step, and returns how many there are: at least one.
     * Called once a step, in order. */
    size_t (*states)(void *context, size_t step, float *costs);
    /* Writes the cost of reaching `state` at this step from each state of the step before. */
    void (*transitions)(void *context, size_t step, size_t state, float *costs);
} tp_lattice;

/* Writes a state for each step. `cost` may be NULL. */
bool tp_viterbi(const tp_lattice *lattice, uint16_t *path, double *cost, tp_error *error);
