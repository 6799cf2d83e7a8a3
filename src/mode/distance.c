#include "mode/distance.h"

#include "base/numbers.h"
#include "dsp/kernels.h"
#include "dsp/statistics.h"

#include <string.h>

static const float EMPTY_SHARE = 1e-3F; /* of an even histogram's bin: stands for 0 under a logarithm */

bool tp_pattern_create(tp_density *histogram, tp_pattern *pattern, tp_error *error) {
    const size_t count = histogram->count;
    *pattern = (tp_pattern){*histogram, tp_alloc(3 * count, sizeof(float), error), NULL,
                            tp_histogram_peaks(histogram)};
    if (!pattern->standard)
        return false;
    pattern->logs = pattern->standard + 2 * count;
    for (size_t i = 0; i < count; i++) {
        pattern->standard[i] = histogram->values[i] - 1 / (float)count;
        pattern->logs[i] = logf(histogram->values[i] + EMPTY_SHARE / (float)count);
    }
    tp_normalise(pattern->standard, count);
    memcpy(pattern->standard + count, pattern->standard, count * sizeof(float));
    for (size_t i = 0; i < pattern->peaks.count; i++)
        pattern->peaks.items[i].height *= (double)count; /* in units of the mean */
    return true;
}

void tp_pattern_free(tp_pattern *pattern) {
    tp_density_free(&pattern->histogram);
    free(pattern->standard);
    *pattern = (tp_pattern){0};
}

static float correlation(const tp_pattern *a, size_t shift, const tp_pattern *b) {
    return tp_kernels_best()->dot(a->standard + shift, b->standard, b->histogram.count);
}

size_t tp_pattern_best_shift(const tp_pattern *a, const tp_pattern *b) {
    size_t best = 0;
    float highest = -2;
    for (size_t shift = 0; shift < a->histogram.count; shift++) {
        const float found = correlation(a, shift, b);
        best = found > highest ? shift : best;
        highest = tp_maxf(highest, found);
    }
    return best;
}

/* 5.8.1, with one added under the root: the paper's is 0 for any two peaks of equal height. */
static double peak_distance(const tp_pattern *a, size_t shift, const tp_pattern *b) {
    tp_form form = {.count = tp_min_size(a->peaks.count, TP_MODE_DEGREES)};
    for (size_t i = 0; i < form.count; i++)
        form.cents[i] = a->peaks.items[i].position - (double)shift * a->histogram.step;
    const tp_practice pairs = tp_form_against(&form, &b->peaks);
    tp_sample costs = {0};
    for (size_t i = 0; i < form.count; i++)
        if (pairs.peak_of[i] >= 0)
            tp_sample_add(&costs, fabs(pairs.deviations[i]) *
                                      sqrt(1 + fabs(a->peaks.items[i].height -
                                                    b->peaks.items[pairs.peak_of[i]].height)));
    const double unmatched = (double)(form.count + b->peaks.count) - 2 * costs.count;
    return (costs.count > 0 ? tp_sample_mean(costs) : 100) * (1 + unmatched) + unmatched;
}

double tp_pattern_distance(const tp_pattern *a, size_t shift, const tp_pattern *b, tp_measure measure) {
    if (measure == TP_BY_CORRELATION)
        return fmax(1 - correlation(a, shift, b), 0);
    if (measure == TP_BY_PEAKS)
        return peak_distance(a, shift, b);
    double sum = 0;
    for (size_t i = 0, k = shift; i < b->histogram.count; i++, k = k + 1 < b->histogram.count ? k + 1 : 0) {
        const double p = a->histogram.values[k], q = b->histogram.values[i];
        sum += measure == TP_BY_EUCLID             ? (p - q) * (p - q)
               : measure == TP_BY_KULLBACK_LEIBLER ? (p - q) * (a->logs[k] - b->logs[i]) / 2
                                                   : sqrt(fmax(p * q, 0));
    }
    return measure == TP_BY_EUCLID             ? sqrt(sum)
           : measure == TP_BY_KULLBACK_LEIBLER ? sum
                                               : fmax(-log(fmax(sum, 1e-9)), 0);
}
