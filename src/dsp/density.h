#pragma once

/* Gaussian kernel density on a grid: add the samples, then smooth once. */

#include "tropos/core.h"

typedef struct {
    double first, step; /* bin i is centred on first + i * step */
    size_t count;
    bool circular; /* the grid repeats every count * step */
    float *values;
} tp_density;

bool tp_density_create(double first, double step, size_t count, bool circular, tp_density *density,
                       tp_error *error);
void tp_density_free(tp_density *density);

/* Shares the weight between the two nearest bins. Off a grid that is not circular it is lost. */
void tp_density_add(tp_density *density, double position, double weight);

/* Convolves with a Gaussian of that standard deviation (0 for none), and scales the sum to 1 unless it is 0.
 */
bool tp_density_smooth(tp_density *density, double deviation, tp_error *error);

/* Between bins by straight lines; 0 off the grid. */
double tp_density_at(const tp_density *density, double position);
