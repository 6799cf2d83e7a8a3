#include "contour/signs.h"

#include "base/array.h"
#include "base/numbers.h"
#include "base/random.h"

/* Fitted to half of the readings in tropos-figures(7). */
static const float SHARPNESS = 16, NEAREST = 0.25F, SMOOTHING = 1;
static const float PRIOR_POWER = 1.5F; /* the transitions already favour common signs, in both directions */

enum { MOST_SIGNS = 1000 };

bool tp_transitions_count(tp_signs signs, tp_frames *counts, tp_error *error) {
    *counts = (tp_frames){0};
    if (signs.sign_count > MOST_SIGNS)
        return tp_fail(error, "there are %zu different labels, and transitions are counted among at most %d",
                       signs.sign_count, MOST_SIGNS);
    if (!tp_frames_create(0, 1, signs.sign_count, signs.sign_count, counts, error))
        return false;
    for (size_t i = 1; i < signs.count; i++)
        if (signs.sign_of[i - 1] != TP_NONE && signs.sign_of[i] != TP_NONE)
            tp_frame(counts, signs.sign_of[i - 1])[signs.sign_of[i]]++;
    return true;
}

bool tp_average_precision(tp_signs signs, size_t query, const float *distances, double *precision,
                          tp_error *error) {
    tp_ranked *order = tp_alloc(signs.count, sizeof *order, error);
    if (!order)
        return false;
    tp_random ties = {query};
    for (size_t i = 0; i < signs.count; i++)
        order[i] = (tp_ranked){i, fmin(distances[i], 1e3) + tp_random_between(&ties, 0, 1e-9)};
    tp_rank(order, signs.count);
    double hits = 0, seen = 0, sum = 0;
    for (size_t i = 0; i < signs.count && signs.sign_of[query] != TP_NONE; i++) {
        seen += order[i].index != query;
        if (order[i].index != query && signs.sign_of[order[i].index] == signs.sign_of[query])
            sum += ++hits / seen;
    }
    *precision = hits > 0 ? sum / hits : NAN;
    free(order);
    return true;
}

static void scale_to_one(float *values, size_t count) {
    float sum = 0;
    for (size_t i = 0; i < count; i++)
        sum += values[i];
    for (size_t i = 0; i < count; i++)
        values[i] = sum > 0 ? values[i] / sum : 1 / (float)count;
}

/* How well each sign's examples explain a contour: a kernel density, against the nearest of all so that it
 * suits tidy singers and loose ones alike. */
static void weigh_signs(tp_signs signs, const float *uses, size_t segment, const float *distances,
                        float *likelihoods) {
    float nearest = INFINITY;
    for (size_t i = 0; i < signs.count; i++)
        if (i != segment && signs.sign_of[i] != TP_NONE)
            nearest = tp_minf(nearest, distances[i]);
    for (size_t i = 0; i < signs.count && isfinite(nearest); i++)
        if (i != segment && signs.sign_of[i] != TP_NONE)
            likelihoods[signs.sign_of[i]] += powf((nearest + NEAREST) / (distances[i] + NEAREST), SHARPNESS);
    for (size_t sign = 0; sign < signs.sign_count; sign++)
        likelihoods[sign] = likelihoods[sign] / powf(uses[sign], PRIOR_POWER) + 1e-12F;
    scale_to_one(likelihoods, signs.sign_count);
}

static void smooth_transitions(tp_frames *counts, const float *uses, size_t named) {
    for (size_t from = 0; from < counts->count; from++) {
        for (size_t to = 0; to < counts->width; to++)
            tp_frame(counts, from)[to] += SMOOTHING * uses[to] / (float)named;
        scale_to_one(tp_frame(counts, from), counts->width);
    }
}

/* One direction of the forward-backward algorithm, multiplied into the chances. What passes on from a named
 * segment is its name, and from an unnamed one its likelihoods. */
static void pass_beliefs(tp_signs signs, tp_range window, const tp_frames *moves,
                         const tp_frames *likelihoods, bool forward, float *belief, tp_frames *chances) {
    const size_t width = signs.sign_count;
    float *passed = belief + width;
    for (size_t sign = 0; sign < width; sign++)
        belief[sign] = 1;
    for (size_t step = 0; step < chances->count; step++) {
        const size_t i = forward ? step : chances->count - 1 - step, known = signs.sign_of[window.first + i];
        for (size_t sign = 0; sign < width; sign++) {
            tp_frame(chances, i)[sign] *= belief[sign];
            passed[sign] =
                known == TP_NONE ? belief[sign] * tp_frame(likelihoods, i)[sign] : (float)(sign == known);
            belief[sign] = 0;
        }
        for (size_t here = 0; here < width; here++)
            for (size_t next = 0; passed[here] > 0 && next < width; next++)
                belief[next] +=
                    passed[here] * (forward ? tp_frame(moves, here)[next] : tp_frame(moves, next)[here]);
        scale_to_one(belief, width);
        scale_to_one(tp_frame(chances, i), width);
    }
}

bool tp_signs_suggest(tp_signs signs, tp_range window, const tp_frames *distances, tp_frames *chances,
                      tp_error *error) {
    const size_t count = window.end - window.first, width = signs.sign_count;
    tp_frames moves = {0}, likelihoods = {0};
    *chances = (tp_frames){0};
    float *uses = tp_alloc(3 * width, sizeof *uses, error);
    const bool ok = uses && (width || tp_fail(error, "no segment is named yet")) &&
                    tp_transitions_count(signs, &moves, error) &&
                    tp_frames_create(0, 1, count, width, &likelihoods, error) &&
                    tp_frames_create((double)window.first, 1, count, width, chances, error);
    size_t named = 0;
    for (size_t i = 0; ok && i < signs.count; i++) {
        named += signs.sign_of[i] != TP_NONE;
        if (signs.sign_of[i] != TP_NONE)
            uses[signs.sign_of[i]]++;
    }
    for (size_t i = 0; ok && i < count; i++) {
        weigh_signs(signs, uses, window.first + i, tp_frame(distances, i), tp_frame(&likelihoods, i));
        for (size_t sign = 0; sign < width; sign++)
            tp_frame(chances, i)[sign] = tp_frame(&likelihoods, i)[sign];
    }
    if (ok) {
        smooth_transitions(&moves, uses, named);
        pass_beliefs(signs, window, &moves, &likelihoods, true, uses + width, chances);
        pass_beliefs(signs, window, &moves, &likelihoods, false, uses + width, chances);
    }
    free(uses);
    tp_frames_free(&moves);
    tp_frames_free(&likelihoods);
    return ok;
}
