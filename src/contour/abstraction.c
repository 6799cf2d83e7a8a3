#include "contour/abstraction.h"

#include "base/array.h"
#include "contour/scale.h"
#include "pitch/track.h"

enum { MOST_INTERVAL_LEVELS = 13, SEMITONES = 128 };

int tp_interval_levels(tp_abstraction how) {
    if (how.kind < TP_SCALE_INTERVALS)
        return 0;
    return how.levels ? tp_clamp_int((int)how.levels | 1, 3, MOST_INTERVAL_LEVELS) : MOST_INTERVAL_LEVELS;
}

static bool make_grid(const tp_scale *scale, bool semitones, tp_scale *grid, tp_error *error) {
    double cents[SEMITONES];
    for (size_t i = 0; i < SEMITONES; i++)
        cents[i] = 100.0 * (double)i;
    return semitones ? tp_scale_create(cents, SEMITONES, grid, error) : tp_scale_copy(scale, grid, error);
}

static void keep_most_used(tp_scale *grid, size_t levels) {
    while (grid->count > levels) {
        size_t least = 0;
        for (size_t i = 1; i < grid->count; i++)
            least = grid->degrees[i].share <= grid->degrees[least].share ? i : least;
        for (grid->count--; least < grid->count; least++)
            grid->degrees[least] = grid->degrees[least + 1];
    }
}

bool tp_track_abstract(const tp_track *track, const tp_scale *scale, tp_abstraction how, const tp_span *spans,
                       size_t span_count, tp_track *abstracted, tp_error *error) {
    tp_scale grid;
    *abstracted = (tp_track){0};
    if (!make_grid(scale, how.kind == TP_SEMITONES || how.kind == TP_SEMITONE_INTERVALS, &grid, error))
        return false;
    const int reach = tp_interval_levels(how) / 2;
    if (!reach && how.levels) {
        tp_scale_measure(&grid, track, spans, span_count);
        keep_most_used(&grid, how.levels);
    }
    const bool ok = tp_track_copy(track, abstracted, error);
    int sung = 0, shown = 0;
    for (size_t i = 0; ok && grid.count && how.kind != TP_CONTINUOUS && i < track->count; i++) {
        if (track->hz[i] <= 0)
            continue;
        const int degree = (int)tp_scale_nearest(&grid, tp_hz_to_cents(track->hz[i]));
        shown = reach && i && track->hz[i - 1] > 0
                    ? tp_clamp_int(shown + tp_clamp_int(degree - sung, -reach, reach), 0, (int)grid.count - 1)
                    : degree;
        sung = degree;
        abstracted->hz[i] = (float)tp_cents_to_hz(tp_degree_cents(&grid, (size_t)shown));
    }
    tp_scale_free(&grid);
    return ok;
}
