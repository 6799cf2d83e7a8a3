#include "dsp/filter.h"

#include "base/array.h"
#include "base/numbers.h"
#include "dsp/kernels.h"

void tp_filter_design(double (*gain)(double frequency, const void *context), const void *context,
                      size_t radius, float *taps) {
    const size_t points = 2 * radius;
    for (size_t i = 0; i <= 2 * radius; i++)
        taps[i] = 0;
    for (size_t point = 0; point < points; point++) {
        const double frequency = 0.5 * ((double)point + 0.5) / (double)points,
                     twice_cosine = 2 * cos(2 * TP_PI * frequency);
        /* The cosine at each tap follows from the two before it. */
        double now = gain(frequency, context) / (double)points, before = now * twice_cosine / 2;
        for (size_t i = 0; i <= radius; i++) {
            const double next = twice_cosine * now - before;
            taps[radius + i] += (float)now;
            before = now;
            now = next;
        }
    }
    for (size_t i = 0; i <= radius; i++)
        taps[radius - i] = taps[radius + i] *=
            (float)(0.5 + 0.5 * cos(TP_PI * (double)i / (double)(radius + 1)));
}

float *tp_filter_apply(const float *taps, size_t radius, const float *samples, size_t count,
                       tp_error *error) {
    count = tp_round_up(count, TP_LAG_GROUP);
    float *filtered = tp_alloc(count, sizeof *filtered, error);
    if (filtered)
        tp_kernels_best()->correlate(taps, samples - radius, 2 * radius + 1, count, filtered);
    return filtered;
}
