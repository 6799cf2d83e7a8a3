#pragma once

/* Dynamic time warping. tp_dtw finds a path under any costs; tp_warp_distances is the same recurrence for
 * scalar sequences, many at a time, without the path. */

#include "base/frames.h"
#include "dsp/kernels.h"

#include <stdint.h>

typedef struct {
    uint32_t row, column;
} tp_cell;

typedef struct {
    tp_cell *items; /* from start to end; no step goes back, or on by more than one */
    size_t count, capacity;
    double cost;
} tp_path;

typedef struct {
    size_t rows, columns; /* at least one of each */
    const tp_range *band; /* the columns open to each row, never moving left; NULL for all */
    bool subsequence;     /* the path may start and end in any column */
    /* Writes, from index 0, what it costs to enter each cell of a row: by a diagonal step, and by a step
     * that advances the row or the column alone. */
    void (*costs)(void *context, size_t row, tp_range columns, float *diagonal, float *warped);
    void *context;
    bool fixed_end; /* of a subsequence: it ends in the last column */
} tp_warping;

/* Needs a byte for each open cell. */
bool tp_dtw(const tp_warping *warping, tp_path *path, tp_error *error);
void tp_path_free(tp_path *path);

/* Each frame has a weight. A cell costs the sum of its two frames' weights times their distance. */
typedef struct {
    const float *values, *weights;
    size_t count;
} tp_sequence;

/* Up to TP_LANES sequences, interleaved for the kernel. */
typedef struct {
    size_t counts[TP_LANES]; /* 0 for an empty lane */
    size_t longest;
    float *values, *weights;
} tp_sequence_batch;

bool tp_batch_create(const tp_sequence *sequences, size_t count, tp_sequence_batch *batch, tp_error *error);
void tp_batch_free(tp_sequence_batch *batch);

/* Writes TP_LANES distances, infinite for an empty lane. `row` has room for TP_LANES * (longest + 1). */
void tp_warp_distances(const tp_kernels *kernels, tp_sequence query, const tp_sequence_batch *batch,
                       tp_warp_costs costs, float *row, float *distances);

/* The path behind one such distance. With `subsequence`, `a` may match any stretch that ends `b`. */
bool tp_warp_path(tp_sequence a, tp_sequence b, tp_warp_costs costs, bool subsequence, tp_path *path,
                  tp_error *error);
