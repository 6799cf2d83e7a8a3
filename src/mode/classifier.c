#include "mode/classifier.h"

#include "base/array.h"
#include "dsp/kernels.h"
#include "dsp/linear.h"
#include "dsp/statistics.h"

#include <math.h>
#include <string.h>

static const float KERNEL_SHARPNESS = 0.6F, RIDGE = 0.15F;

/* Values are evened halfway to equal spread, and then every block counts alike. */
static void learn_scaling(const tp_frames *portraits, tp_frames *scaling) {
    float *mean = tp_frame(scaling, 0), *gain = tp_frame(scaling, 1);
    for (size_t block = 0; block < TP_PORTRAIT_BLOCKS; block++) {
        double variance = 1e-12;
        for (size_t k = tp_portrait_starts[block]; k < tp_portrait_starts[block + 1]; k++) {
            tp_sample sample = {0};
            for (size_t i = 0; i < portraits->count; i++)
                tp_sample_add(&sample, tp_frame(portraits, i)[k]);
            const double spread = tp_sample_deviation(sample);
            mean[k] = (float)tp_sample_mean(sample);
            gain[k] = (float)(1 / sqrt(spread + 1e-3));
            variance += pow(spread * gain[k], 2);
        }
        for (size_t k = tp_portrait_starts[block]; k < tp_portrait_starts[block + 1]; k++)
            gain[k] /= (float)sqrt(variance);
    }
}

static void scale(const tp_classifier *model, float *portrait) {
    for (size_t k = 0; k < TP_PORTRAIT_SIZE; k++)
        portrait[k] = (portrait[k] - tp_frame(&model->scaling, 0)[k]) * tp_frame(&model->scaling, 1)[k];
    tp_normalise(portrait, TP_PORTRAIT_SIZE);
}

static void project(const tp_classifier *model, const float *scaled, float *place) {
    for (size_t i = 0; i < model->axes.count; i++)
        place[i] = tp_kernels_best()->dot(scaled, tp_frame(&model->axes, i), TP_PORTRAIT_SIZE);
}

static float likeness(const float *a, const float *b, size_t count) {
    float squares = 0;
    for (size_t i = 0; i < count; i++)
        squares += (a[i] - b[i]) * (a[i] - b[i]);
    return expf(-KERNEL_SHARPNESS * squares);
}

static size_t place_of(const tp_classifier *model, const tp_word *name) {
    size_t i = 0;
    while (i < model->count && strcmp(model->names[i].text, name->text) != 0)
        i++;
    return i;
}

static bool gather_modes(const tp_frames *portraits, const tp_word *names, tp_classifier *model,
                         tp_error *error) {
    if (!(model->names = tp_alloc(portraits->count, sizeof *model->names, error)))
        return false;
    for (size_t i = 0; i < portraits->count; i++)
        if (place_of(model, &names[i]) == model->count)
            model->names[model->count++] = names[i];
    if (model->count < 2 || portraits->count > TP_MOST_EXAMPLES)
        return tp_fail(error, "training needs at least two modes, and at most %d recordings",
                       TP_MOST_EXAMPLES);
    if (!tp_frames_create(0, 1, model->count, TP_PROFILE_BINS, &model->profiles, error) ||
        !tp_frames_create(0, 1, portraits->count, model->count, &model->weights, error))
        return false;
    for (size_t i = 0; i < portraits->count; i++) {
        const size_t mode = place_of(model, &names[i]);
        for (size_t k = 0; k < TP_PROFILE_BINS; k++)
            tp_frame(&model->profiles, mode)[k] += tp_frame(portraits, i)[k];
        for (size_t k = 0; k < model->count; k++)
            tp_frame(&model->weights, i)[k] = (float)(k == mode) - 1 / (float)model->count;
    }
    for (size_t i = 0; i < model->count; i++)
        tp_normalise(tp_frame(&model->profiles, i), TP_PROFILE_BINS);
    return true;
}

bool tp_classifier_train(tp_frames *portraits, const tp_word *names, const tp_run *run, tp_classifier *model,
                         tp_error *error) {
    *model = (tp_classifier){0};
    const size_t count = portraits->count;
    tp_frames kernel = {0};
    bool ok = gather_modes(portraits, names, model, error) &&
              tp_frames_create(0, 1, 2, TP_PORTRAIT_SIZE, &model->scaling, error);
    if (ok)
        learn_scaling(portraits, &model->scaling);
    for (size_t i = 0; ok && i < count; i++)
        scale(model, tp_frame(portraits, i));
    ok = ok && tp_principal_axes(portraits, TP_MOST_AXES, run, &model->axes, error) &&
         (model->axes.count || tp_fail(error, "the recordings are all alike")) &&
         tp_frames_create(0, 1, count, model->axes.count, &model->centres, error) &&
         tp_frames_create(0, 1, count, count, &kernel, error);
    for (size_t i = 0; ok && i < count; i++) {
        project(model, tp_frame(portraits, i), tp_frame(&model->centres, i));
        for (size_t k = 0; k <= i; k++)
            tp_frame(&kernel, i)[k] =
                likeness(tp_frame(&model->centres, i), tp_frame(&model->centres, k), model->axes.count);
        tp_frame(&kernel, i)[i] += RIDGE;
    }
    if (ok)
        tp_solve_positive(&kernel, &model->weights);
    else
        tp_classifier_free(model);
    tp_frames_free(&kernel);
    return ok;
}

void tp_classifier_score(const tp_classifier *model, float *portrait, double *scores) {
    float place[TP_MOST_AXES];
    scale(model, portrait);
    project(model, portrait, place);
    memset(scores, 0, model->count * sizeof *scores);
    for (size_t i = 0; i < model->centres.count; i++) {
        const double near = likeness(place, tp_frame(&model->centres, i), model->axes.count);
        for (size_t k = 0; k < model->count; k++)
            scores[k] += near * tp_frame(&model->weights, i)[k];
    }
}

void tp_classifier_free(tp_classifier *model) {
    free(model->names);
    tp_frames *const parts[] = {&model->profiles, &model->scaling, &model->axes, &model->centres,
                                &model->weights};
    for (size_t i = 0; i < TP_COUNT(parts); i++)
        tp_frames_free(parts[i]);
    *model = (tp_classifier){0};
}
