#include "tropos/similarity.h"

#include "base/array.h"
#include "base/numbers.h"
#include "base/parallel.h"
#include "dsp/dtw.h"
#include "dsp/median.h"
#include "pitch/track.h"

static const double POINT_S = 0.04;
static const tp_warp_costs COSTS = {.cap = 4, .warp = 0.1F};

enum { MOST_POINTS = 250 };

struct tp_contours {
    size_t count, longest;
    tp_sequence *sequences;
    tp_ranked *by_length; /* the order of the batches' lanes */
    tp_sequence_batch *batches;
};

tp_similarity_options tp_similarity_defaults(void) {
    return (tp_similarity_options){0};
}

static bool trace(const tp_track *track, tp_span span, double reference_cents, bool invariant,
                  tp_sequence *sequence, tp_error *error) {
    const tp_range range = tp_track_range(track, span);
    float *voiced = tp_alloc(range.end - range.first, sizeof *voiced, error);
    if (!voiced)
        return false;
    size_t frames = 0;
    for (size_t i = range.first; i < range.end; i++)
        if (track->hz[i] > 0)
            voiced[frames++] = (float)((tp_hz_to_cents(track->hz[i]) - reference_cents) / 100);
    const size_t count =
        tp_min_size(frames, tp_index(ceil((double)frames * track->step_s / POINT_S), MOST_POINTS));
    float *values = tp_alloc(2 * count, sizeof *values, error);
    for (size_t i = 0; values && i < count; i++) {
        values[i] = tp_median(voiced + i * frames / count, (i + 1) * frames / count - i * frames / count);
        values[count + i] = 0.5F / (float)count;
    }
    const float centre = invariant ? tp_median(voiced, frames) : 0;
    for (size_t i = 0; values && i < count; i++)
        values[i] -= centre;
    *sequence = (tp_sequence){values, values ? values + count : NULL, count};
    free(voiced);
    return values != NULL;
}

static bool form_batches(tp_contours *contours, tp_error *error) {
    for (size_t i = 0; i < contours->count; i++) {
        contours->by_length[i] = (tp_ranked){i, (double)contours->sequences[i].count};
        contours->longest = tp_max_size(contours->longest, contours->sequences[i].count);
    }
    tp_rank(contours->by_length, contours->count);
    for (size_t first = 0; first < contours->count; first += TP_LANES) {
        tp_sequence lanes[TP_LANES];
        const size_t count = tp_min_size(TP_LANES, contours->count - first);
        for (size_t lane = 0; lane < count; lane++)
            lanes[lane] = contours->sequences[contours->by_length[first + lane].index];
        if (!tp_batch_create(lanes, count, &contours->batches[first / TP_LANES], error))
            return false;
    }
    return true;
}

tp_contours *tp_contours_create(const tp_segments *recordings, size_t count, tp_similarity_options options,
                                tp_error *error) {
    tp_contours *contours = tp_alloc(1, sizeof *contours, error);
    if (!contours)
        return NULL;
    size_t total = 0;
    for (size_t i = 0; i < count; i++)
        total += recordings[i].count;
    contours->sequences = tp_alloc(total, sizeof *contours->sequences, error);
    contours->by_length = tp_alloc(total, sizeof *contours->by_length, error);
    contours->batches = tp_alloc(tp_divide_up(total, TP_LANES), sizeof *contours->batches, error);
    bool ok = contours->sequences && contours->by_length && contours->batches;
    for (size_t r = 0; ok && r < count; r++) {
        const tp_track *track = recordings[r].track;
        double median_cents = 0;
        tp_track_quantiles(track, tp_track_span(track), (const double[]){0.5}, 1, &median_cents);
        for (size_t i = 0; ok && i < recordings[r].count; i++)
            ok = trace(track, recordings[r].spans[i], median_cents, options.invariant,
                       &contours->sequences[contours->count++], error);
    }
    if (ok && form_batches(contours, error))
        return contours;
    tp_contours_free(contours);
    return NULL;
}

size_t tp_contours_count(const tp_contours *contours) {
    return contours->count;
}

typedef struct {
    const tp_contours *contours;
    size_t first;
    float *distances;
} querying;

static bool measure_row(void *context, size_t index, tp_error *error) {
    const querying *job = context;
    const tp_contours *contours = job->contours;
    float *row = tp_alloc((contours->longest + 1) * TP_LANES, sizeof *row, error);
    if (!row)
        return false;
    for (size_t first = 0; first < contours->count; first += TP_LANES) {
        float lanes[TP_LANES];
        tp_warp_distances(tp_kernels_best(), contours->sequences[job->first + index],
                          &contours->batches[first / TP_LANES], COSTS, row, lanes);
        for (size_t lane = 0; lane < TP_LANES && first + lane < contours->count; lane++)
            job->distances[index * contours->count + contours->by_length[first + lane].index] = lanes[lane];
    }
    free(row);
    return true;
}

bool tp_contours_distances(const tp_contours *contours, size_t first, size_t count, const tp_run *run,
                           float *distances, tp_error *error) {
    if (first > contours->count || count > contours->count - first)
        return tp_fail(error, "there are only %zu segments", contours->count);
    querying job = {.contours = contours, .first = first};
    job.distances = distances;
    return tp_parallel(count, measure_row, &job, run, error);
}

void tp_contours_free(tp_contours *contours) {
    if (!contours)
        return;
    for (size_t i = 0; i < contours->count; i++) {
        free((void *)contours->sequences[i].values);
        if (i % TP_LANES == 0)
            tp_batch_free(&contours->batches[i / TP_LANES]);
    }
    free(contours->sequences);
    free(contours->by_length);
    free(contours->batches);
    free(contours);
}
