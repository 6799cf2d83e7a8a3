#pragma once

#include <stddef.h>

/* The value below which `share` of them lie, between neighbours where need be. Reorders the values.
 * 0 when there are none. */
float tp_quantile(float *values, size_t count, double share);

static inline float tp_median(float *values, size_t count) {
    return tp_quantile(values, count, 0.5);
}

enum { TP_MAX_MEDIAN_RADIUS = 255 };

/* A running median over 2 * radius + 1 values, the end values repeated. Both arrays hold `count` values
 * `stride` apart, and must not overlap. */
void tp_median_filter(const float *values, size_t count, size_t stride, size_t radius, float *medians);
