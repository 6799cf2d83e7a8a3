#pragma once

/* How unlike itself a signal is at each lag, frame after frame.
 *
 * Products are summed once, in cells of half a hop, and each frame weighs the few cells around it. Every lag
 * is centred on the frame, so that low pitches are not stamped late. */

#include "pitch/method.h"

enum { TP_CELL = TP_PITCH_HOP / 2 };

typedef struct {
    size_t lags;
    float *difference; /* the weighted sum of (x[n] - x[n + lag])^2 */
    float *power;      /* that of x[n]^2 + x[n + lag]^2 */

    const float *samples, *weights;
    size_t cells, next_cell, next_frame;
    float *ring;   /* `cells` rows of products */
    float *energy; /* the weighted sum of squares that starts at each sample */
    size_t lead;   /* samples before the first frame's centre at which both of those start */
} tp_correlogram;

/* `weights` has an even number of cells, and must outlive the object. Lags run from 0 to past `longest`. */
bool tp_correlogram_create(const float *samples, size_t frames, size_t longest, const float *weights,
                           size_t cells, tp_correlogram *gram, tp_error *error);
void tp_correlogram_next(tp_correlogram *gram);
void tp_correlogram_free(tp_correlogram *gram);
