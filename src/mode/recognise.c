#include "base/numbers.h"
#include "dsp/kernels.h"
#include "dsp/statistics.h"
#include "mode/modes.h"
#include "mode/tonic.h"

#include <string.h>

static const double LEAST_MELODY_S = 2;
/* A theory template is a bump at each degree, higher at the tonic and the dominant. */
static const double BUMP_CENTS = 28, TONIC_WEIGHT = 2.2, DOMINANT_WEIGHT = 1.7, BETWEEN_WEIGHT = 0.04;
/* A tonic's merit adds these to its best template's cosine. */
static const double ENDING_WEIGHT = 0.064, MODEL_WEIGHT = 0.042, ENDING_S = 1.5;
static const double THEORY_SHARPNESS = 60, MODEL_SHARPNESS = 8;

static void theory_profile(const tp_mode *mode, float *profile) {
    for (size_t bin = 0; bin < TP_PROFILE_BINS; bin++) {
        double share = BETWEEN_WEIGHT;
        for (size_t i = 0; i < mode->up.count + mode->down.count; i++) {
            const double cents =
                             i < mode->up.count ? mode->up.cents[i] : mode->down.cents[i - mode->up.count],
                         apart = tp_wrap_signed((double)bin * TP_OCTAVE_CENTS / TP_PROFILE_BINS - cents,
                                                TP_OCTAVE_CENTS) /
                                 BUMP_CENTS;
            const double weight = cents == 0                               ? TONIC_WEIGHT
                                  : fabs(cents - mode->dominant_cents) < 1 ? DOMINANT_WEIGHT
                                                                           : 1;
            share += weight / 2 * exp(-0.5 * apart * apart);
        }
        profile[bin] = (float)sqrt(share);
    }
    tp_normalise(profile, TP_PROFILE_BINS);
}

typedef struct {
    const tp_classifier *model; /* NULL when theory alone is used */
    tp_frames templates;        /* of theory */
    tp_line line;
    float *portrait;
    double *by_model, *by_theory;
} hearing;

static double fit(const tp_frames *templates, const tp_line *line, double tonic_cents, double *cosines) {
    float profile[TP_PROFILE_BINS];
    tp_line_profile(line, tonic_cents, profile);
    double best = 0;
    for (size_t i = 0; i < templates->count; i++)
        best =
            fmax(best, cosines[i] = tp_kernels_best()->dot(profile, tp_frame(templates, i), TP_PROFILE_BINS));
    return best;
}

static double ask_model(const hearing *h, double tonic_cents) {
    tp_line_portrait(&h->line, tonic_cents, h->portrait);
    tp_classifier_score(h->model, h->portrait, h->by_model);
    double best = 0;
    for (size_t i = 0; i < h->model->count; i++)
        best = fmax(best, h->by_model[i]);
    return best;
}

static double merit(const hearing *h, tp_peak candidate, tp_tonic_method method) {
    const double cents = candidate.position,
                 by_template = h->model ? fit(&h->model->profiles, &h->line, cents, h->by_model)
                                        : fit(&h->templates, &h->line, cents, h->by_theory);
    if (method == TP_TONIC_TEMPLATE)
        return by_template;
    return by_template + ENDING_WEIGHT * sqrt(tp_ending_share(&h->line, cents, ENDING_S)) +
           (h->model ? MODEL_WEIGHT * ask_model(h, cents) : 0);
}

static bool find_tonic(const hearing *h, const tp_track *track, tp_tonic_method method, double *cents,
                       tp_error *error) {
    tp_peak_set candidates;
    if (!tp_tonic_candidates(track, &candidates, error))
        return false;
    if (method == TP_TONIC_LAST_NOTE)
        return tp_tonic_by_last_note(track, &h->line, &candidates, cents, error);
    double best = -INFINITY;
    for (size_t i = 0; i < candidates.count; i++) {
        const double found = merit(h, candidates.items[i], method);
        if (found > best) {
            best = found;
            *cents = tp_tonic_octave(&h->line, candidates.items[i].position);
        }
    }
    return true;
}

static bool is_learned(const hearing *h, const tp_mode *mode) {
    for (size_t i = 0; h->model && i < h->model->count; i++)
        if (strcmp(h->model->names[i].text, mode->name.text) == 0)
            return true;
    return false;
}

/* Modes that the model lacks share, by theory, whatever doubt it has of its own first answer. */
static bool score_modes(const hearing *h, const tp_mode_list *theory, double cents, tp_match_list *matches,
                        tp_error *error) {
    fit(&h->templates, &h->line, cents, h->by_theory);
    tp_softmax(h->by_theory, theory->count, THEORY_SHARPNESS);
    double doubt = 1, given = 0;
    const size_t learned = h->model ? h->model->count : 0;
    if (learned) {
        ask_model(h, cents);
        tp_softmax(h->by_model, learned, MODEL_SHARPNESS);
    }
    for (size_t i = 0; i < learned; i++)
        doubt = fmin(doubt, 1 - h->by_model[i]);
    bool ok = true;
    for (size_t i = 0; ok && i < theory->count; i++) {
        if (is_learned(h, &theory->items[i]))
            continue;
        given += doubt * h->by_theory[i];
        ok = tp_matches_add(matches, &theory->items[i].name, tp_cents_to_hz(cents), doubt * h->by_theory[i],
                            false, error);
    }
    for (size_t i = 0; ok && i < learned; i++)
        ok = tp_matches_add(matches, &h->model->names[i], tp_cents_to_hz(cents), (1 - given) * h->by_model[i],
                            true, error);
    return ok;
}

bool tp_modes_recognise(const tp_modes *modes, const tp_track *track, tp_mode_options options,
                        tp_match_list *matches, tp_error *error) {
    hearing h = {.model = modes->model.count && options.method != TP_MODE_THEORY ? &modes->model : NULL,
                 .portrait = tp_alloc(TP_PORTRAIT_SIZE, sizeof(float), error),
                 .by_model = tp_alloc(modes->model.count, sizeof(double), error),
                 .by_theory = tp_alloc(modes->theory.count, sizeof(double), error)};
    bool ok = h.portrait && h.by_model && h.by_theory &&
              tp_line_create(track, LEAST_MELODY_S, &h.line, error) &&
              tp_frames_create(0, 1, modes->theory.count, TP_PROFILE_BINS, &h.templates, error);
    for (size_t i = 0; ok && i < modes->theory.count; i++)
        theory_profile(&modes->theory.items[i], tp_frame(&h.templates, i));
    double cents = options.tonic_hz > 0 ? tp_hz_to_cents(options.tonic_hz) : 0;
    ok = ok && (options.tonic_hz > 0 || find_tonic(&h, track, options.tonic_method, &cents, error)) &&
         score_modes(&h, &modes->theory, cents, matches, error);
    tp_frames_free(&h.templates);
    free(h.line.cents);
    free(h.portrait);
    free(h.by_model);
    free(h.by_theory);
    return ok;
}
