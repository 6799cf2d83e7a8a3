/* YIN (de Cheveigné and Kawahara 2002), with the aperiodicity gate of Panteli 5.4. */
#include "base/array.h"
#include "dsp/peaks.h"
#include "pitch/correlogram.h"

static const float WINDOW[] = {1, 1, 1, 1, 1, 1}; /* 30 ms */
static const float DIP_THRESHOLD = 0.15F;         /* the first dip below this is the period */
#define MOST_APERIODICITY 0.35F
/* With no dip under the threshold the paper takes the lowest, which in noise is any multiple of the period.
 * The first that comes this near the lowest is right more often. */
static const float NEAR_LOWEST = 0.05F;

static void normalise_by_running_mean(float *difference, size_t lags) {
    float sum = 1e-12F;
    difference[0] = 1;
    for (size_t lag = 1; lag < lags; lag++) {
        sum += difference[lag];
        difference[lag] = sum > 1e-9F ? difference[lag] * (float)lag / sum : 1;
    }
}

static tp_peak dip_at(const float *aperiodicity, size_t lag) {
    const float *at = aperiodicity + lag;
    if (at[0] >= at[-1] || at[0] > at[1])
        return (tp_peak){0, INFINITY};
    const tp_peak dip = tp_peak_interpolate(at[-1], at[0], at[1]);
    return (tp_peak){(double)lag + dip.position, dip.height};
}

static tp_peak find_period(const float *aperiodicity, size_t shortest, size_t longest) {
    double lowest = 1;
    for (size_t lag = shortest; lag <= longest; lag++)
        if (aperiodicity[lag] < lowest)
            lowest = fmin(lowest, dip_at(aperiodicity, lag).height);
    const double threshold = fmax(DIP_THRESHOLD, lowest + NEAR_LOWEST);
    for (size_t lag = shortest; lag <= longest; lag++) {
        const tp_peak dip = dip_at(aperiodicity, lag);
        if (dip.height < threshold)
            return dip;
    }
    return (tp_peak){0, 1};
}

static bool find(const tp_pitch_block *block, tp_candidates *frames, tp_error *error) {
    const size_t shortest = (size_t)(TP_PITCH_RATE_HZ / block->max_hz);
    const size_t longest = (size_t)ceil(TP_PITCH_RATE_HZ / block->min_hz);
    tp_correlogram gram;
    if (!tp_correlogram_create(block->samples, block->frames, longest, WINDOW, TP_COUNT(WINDOW), &gram,
                               error))
        return false;
    for (size_t i = 0; i < block->frames; i++) {
        tp_correlogram_next(&gram);
        normalise_by_running_mean(gram.difference, gram.lags);
        const tp_peak dip = find_period(gram.difference, shortest, longest);
        if (dip.position > 0)
            tp_candidate_set(
                &frames[i], 0,
                tp_pitch_refine(block->samples + i * TP_PITCH_HOP, TP_PITCH_RATE_HZ / dip.position),
                1 - dip.height);
    }
    tp_correlogram_free(&gram);
    return true;
}

const tp_pitch_steps tp_yin_steps = {
    .margin = TP_PITCH_MARGIN / 4, .find = find, .least_strength = 1 - MOST_APERIODICITY};
