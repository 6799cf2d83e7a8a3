#include "dsp/statistics.h"

#include "base/numbers.h"

float tp_normalise(float *values, size_t count) {
    float squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += values[i] * values[i];
    const float length = sqrtf(squares);
    for (size_t i = 0; i < count && length > 0; i++)
        values[i] /= length;
    return length;
}

void tp_softmax(double *values, size_t count, double sharpness) {
    double best = -INFINITY, sum = 0;
    for (size_t i = 0; i < count; i++)
        best = fmax(best, values[i]);
    for (size_t i = 0; i < count; i++)
        sum += values[i] = exp(sharpness * (values[i] - best));
    for (size_t i = 0; i < count; i++)
        values[i] /= sum;
}

double tp_sample_mean(tp_sample sample) {
    return sample.count > 0 ? sample.sum / sample.count : NAN;
}

static double scatter(tp_sample sample) {
    return sample.count > 0 ? fmax(sample.squares - sample.sum * sample.sum / sample.count, 0) : 0;
}

double tp_sample_deviation(tp_sample sample) {
    return sample.count > 1 ? sqrt(scatter(sample) / (sample.count - 1)) : NAN;
}

/* With tan^2 t = F d1 / d2, the F distribution's density is sin^(d1-1) t cos^(d2-1) t, which is smooth. */
static double area_from(double angle, double d1, double d2) {
    enum { STEPS = 4000 };
    const double step = (TP_PI / 2 - angle) / STEPS;
    double sum = 0;
    for (int i = 0; i < STEPS; i++)
        sum += pow(sin(angle + (i + 0.5) * step), d1 - 1) * pow(cos(angle + (i + 0.5) * step), d2 - 1);
    return sum * step;
}

tp_anova tp_anova_of(const tp_sample *groups, size_t count) {
    tp_sample all = {0};
    double within = 0, used = 0;
    for (size_t i = 0; i < count; i++) {
        all = (tp_sample){all.count + groups[i].count, all.sum + groups[i].sum,
                          all.squares + groups[i].squares};
        within += scatter(groups[i]);
        used += groups[i].count > 0;
    }
    const double d1 = used - 1, d2 = all.count - used;
    if (d1 < 1 || d2 < 1 || within <= 0)
        return (tp_anova){NAN, NAN};
    const double ratio = fmax(scatter(all) - within, 0) / within;
    return (tp_anova){ratio * d2 / d1, area_from(atan(sqrt(ratio)), d1, d2) / area_from(0, d1, d2)};
}
