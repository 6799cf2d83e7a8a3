#include "pitch/correlogram.h"

#include "base/array.h"
#include "dsp/kernels.h"

#include <string.h>

static void sum_energy(tp_correlogram *gram, size_t count) {
    const float *x = gram->samples;
    float *energy = gram->energy;
    const size_t reach = (gram->cells - 1) * TP_CELL;
    /* A running sum would carry the rounding of loud passages into quiet ones, so it restarts each cell. */
    for (size_t start = 0; start < count + reach; start += TP_CELL) {
        float tail = 0, head = 0;
        for (size_t i = TP_CELL; i--;)
            energy[start + i] = tail += x[start + i] * x[start + i];
        for (size_t i = 1; i < TP_CELL; i++)
            energy[start + i] += head += x[start + TP_CELL + i - 1] * x[start + TP_CELL + i - 1];
    }
    for (size_t start = 0; start < count; start += TP_CELL) {
        float sums[TP_CELL] = {0};
        for (size_t cell = 0; cell < gram->cells; cell++)
            for (size_t i = 0; i < TP_CELL; i++)
                sums[i] += gram->weights[cell] * energy[start + cell * TP_CELL + i];
        memcpy(energy + start, sums, sizeof sums);
    }
}

bool tp_correlogram_create(const float *samples, size_t frames, size_t longest, const float *weights,
                           size_t cells, tp_correlogram *gram, tp_error *error) {
    const size_t lags = tp_round_up(longest + 2, TP_LAG_GROUP), lead = (cells * TP_CELL + lags) / 2;
    const size_t count = tp_round_up(frames * TP_PITCH_HOP + lags + TP_LAG_GROUP, TP_CELL);
    float *memory = tp_alloc((cells + 2) * lags + count + cells * TP_CELL, sizeof *memory, error);
    if (!memory)
        return false;
    *gram = (tp_correlogram){
        .lags = lags,
        .difference = memory,
        .power = memory + lags,
        .samples = samples - lead,
        .weights = weights,
        .cells = cells,
        .ring = memory + 2 * lags,
        .energy = memory + (cells + 2) * lags,
        .lead = lead,
    };
    sum_energy(gram, count);
    return true;
}

/* Where the earlier of the two windows starts, for a group of lags. */
static size_t early_start(const tp_correlogram *gram, size_t cell, size_t first_lag) {
    return cell * TP_CELL + (gram->lags - first_lag - TP_LAG_GROUP / 2) / 2;
}

void tp_correlogram_next(tp_correlogram *gram) {
    const tp_kernels *kernels = tp_kernels_best();
    const size_t first_cell = 2 * gram->next_frame++, lags = gram->lags;
    for (; gram->next_cell < first_cell + gram->cells; gram->next_cell++) {
        float *row = gram->ring + gram->next_cell % gram->cells * lags;
        for (size_t lag = 0; lag < lags; lag += TP_LAG_GROUP) {
            const float *early = gram->samples + early_start(gram, gram->next_cell, lag);
            kernels->correlate(early, early + lag, TP_CELL, TP_LAG_GROUP, row + lag);
        }
    }
    float *restrict difference = gram->difference, *restrict power = gram->power;
    for (size_t lag = 0; lag < lags; lag += TP_LAG_GROUP) {
        const float *early = gram->energy + early_start(gram, first_cell, lag);
        for (size_t i = lag; i < lag + TP_LAG_GROUP; i++)
            difference[i] = power[i] = early[0] + early[i];
    }
    for (size_t cell = 0; cell < gram->cells; cell++) {
        const float *restrict row = gram->ring + (first_cell + cell) % gram->cells * lags;
        const float weight = 2 * gram->weights[cell];
        for (size_t lag = 0; lag < lags; lag++)
            difference[lag] -= weight * row[lag];
    }
}

void tp_correlogram_free(tp_correlogram *gram) {
    free(gram->difference);
    *gram = (tp_correlogram){0};
}
