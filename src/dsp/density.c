#include "dsp/density.h"

#include "base/array.h"
#include "base/numbers.h"
#include "dsp/kernels.h"

static const double KERNEL_DEVIATIONS = 4.5; /* beyond this a Gaussian is under 0.005% of its peak */

bool tp_density_create(double first, double step, size_t count, bool circular, tp_density *density,
                       tp_error *error) {
    *density = (tp_density){first, step, count, circular, tp_alloc(count, sizeof(float), error)};
    return density->values != NULL;
}

void tp_density_free(tp_density *density) {
    free(density->values);
    *density = (tp_density){0};
}

typedef struct {
    size_t below, above;
    double fraction;
} neighbours;

static bool locate(const tp_density *density, double position, neighbours *found) {
    double bin = (position - density->first) / density->step;
    if (!density->count || !isfinite(bin))
        return false;
    if (density->circular)
        bin = tp_wrap(bin, (double)density->count);
    if (bin < 0 || (!density->circular && bin > (double)(density->count - 1)))
        return false;
    const size_t below = (size_t)bin;
    *found = (neighbours){below, below + 1 < density->count ? below + 1 : 0, bin - (double)below};
    return true;
}

void tp_density_add(tp_density *density, double position, double weight) {
    neighbours at;
    if (!locate(density, position, &at))
        return;
    density->values[at.below] += (float)(weight * (1 - at.fraction));
    density->values[at.above] += (float)(weight * at.fraction);
}

double tp_density_at(const tp_density *density, double position) {
    neighbours at;
    if (!locate(density, position, &at))
        return 0;
    return density->values[at.below] * (1 - at.fraction) + density->values[at.above] * at.fraction;
}

static bool convolve(tp_density *density, double deviation_bins, tp_error *error) {
    const size_t count = density->count, radius = (size_t)ceil(KERNEL_DEVIATIONS * deviation_bins);
    const size_t taps = 2 * radius + 1;
    float *kernel = tp_alloc(2 * taps + count, sizeof *kernel, error);
    if (!kernel)
        return false;
    float *padded = kernel + taps;
    for (size_t i = 0; i < taps; i++) {
        const double z = ((double)i - (double)radius) / deviation_bins;
        kernel[i] = (float)exp(-0.5 * z * z);
    }
    for (size_t i = 0; i < count + 2 * radius; i++)
        if (density->circular || (i >= radius && i < count + radius))
            padded[i] = density->values[(i + count - radius % count) % count];
    const tp_kernels *kernels = tp_kernels_best();
    for (size_t i = 0; i < count; i++)
        density->values[i] = kernels->dot(kernel, padded + i, taps);
    free(kernel);
    return true;
}

bool tp_density_smooth(tp_density *density, double deviation, tp_error *error) {
    if (deviation > 0 && density->count && !convolve(density, deviation / density->step, error))
        return false;
    double sum = 0;
    for (size_t i = 0; i < density->count; i++)
        sum += density->values[i];
    for (size_t i = 0; i < density->count && sum > 0; i++)
        density->values[i] = (float)(density->values[i] / sum);
    return true;
}
