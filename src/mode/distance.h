#pragma once

/* Between two folded histograms of the same size, each summing to 1 (Panteli 5.8). */

#include "mode/theory.h"

typedef enum {
    TP_BY_CORRELATION,
    TP_BY_EUCLID,
    TP_BY_KULLBACK_LEIBLER,
    TP_BY_BHATTACHARYYA,
    TP_BY_PEAKS
} tp_measure;

/* With what the measures need worked out once. */
typedef struct {
    tp_density histogram;
    float *standard; /* less the mean and of unit length, twice over so that it can be read from any bin */
    float *logs;
    tp_peak_set peaks;
} tp_pattern;

/* Takes over the histogram, even on failure. */
bool tp_pattern_create(tp_density *histogram, tp_pattern *pattern, tp_error *error);
void tp_pattern_free(tp_pattern *pattern);

/* The bin of `a` that, taken for its tonic, correlates it best with `b`. */
size_t tp_pattern_best_shift(const tp_pattern *a, const tp_pattern *b);

/* 0 for the same; by correlation it is one less the coefficient. `a` is read from bin `shift`. */
double tp_pattern_distance(const tp_pattern *a, size_t shift, const tp_pattern *b, tp_measure measure);
