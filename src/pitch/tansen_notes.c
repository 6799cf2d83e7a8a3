/* The two note heuristics of Pandey et al. 2003, section 3.4. Both give each note the nearest semitone of a
 * grid. */
#include "base/array.h"
#include "base/numbers.h"
#include "pitch/notes.h"
#include "pitch/track.h"

enum { HISTORY = 10, DOMINANT = 8 }; /* the paper's k and m, at 10 ms */

static const double DURATION_STEP_S = 0.01, HILL_STEP_S = 0.05;
/* Eq. 13 divides the change of slope by a slope that may be 0. The divisor here is at least this, in cents a
 * step. */
static const double LEAST_SLOPE = 25, SLOPE_CHANGE = 0.9;

/* In semitones above the grid's pitch; NaN if unvoiced. */
static double semitones_at(const tp_track *track, double time_s, double grid_hz) {
    const double hz = tp_track_hz_at(track, time_s);
    return hz > 0 ? 12 * log2(hz / grid_hz) : NAN;
}

/* Closes the note that is sounding, and starts one unless `semitone` is NaN. The same pitch carries on. */
static bool change_note(tp_note_list *notes, bool *sounding, double time_s, double semitone, double grid_hz) {
    const double hz = grid_hz * exp2(semitone / 12);
    tp_note *last = *sounding ? &notes->items[notes->count - 1] : NULL;
    if (last && last->hz == hz)
        return true;
    if (last) {
        last->span.end_s = time_s;
        notes->count -= time_s <= last->span.start_s;
    }
    *sounding = !isnan(semitone);
    return !*sounding || TP_PUSH(*notes, (tp_note){{time_s, time_s}, hz});
}

bool tp_notes_by_duration(const tp_track *track, double grid_hz, tp_note_list *notes) {
    const tp_span whole = tp_track_span(track);
    const size_t steps = (size_t)((whole.end_s - whole.start_s) / DURATION_STEP_S) + HISTORY;
    double history[HISTORY];
    bool sounding = false, ok = true;
    for (size_t step = 0; ok && step < steps; step++) {
        const double time_s = whole.start_s + (double)step * DURATION_STEP_S,
                     now = round(semitones_at(track, time_s, grid_hz));
        size_t same = 0, oldest = 0;
        history[step % HISTORY] = now;
        for (size_t age = 0; age < HISTORY && age <= step; age++) {
            const double then = history[(step - age) % HISTORY];
            if (then == now || (isnan(then) && isnan(now))) {
                same++;
                oldest = age;
            }
        }
        if (same > DOMINANT || (isnan(now) && step + 1 == steps))
            ok = change_note(notes, &sounding, fmin(time_s - (double)oldest * DURATION_STEP_S, whole.end_s),
                             now, grid_hz);
    }
    return ok;
}

bool tp_notes_by_hills(const tp_track *track, double grid_hz, tp_note_list *notes) {
    const tp_span whole = tp_track_span(track);
    const size_t steps = (size_t)((whole.end_s - whole.start_s) / HILL_STEP_S) + 3;
    bool sounding = false, ok = true;
    for (size_t step = 0; ok && step < steps; step++) {
        const double time_s = whole.start_s + (double)step * HILL_STEP_S,
                     now = semitones_at(track, time_s, grid_hz);
        const double before = 100 * (now - semitones_at(track, time_s - HILL_STEP_S, grid_hz));
        const double after = 100 * (semitones_at(track, time_s + HILL_STEP_S, grid_hz) - now);
        const bool turns =
            before * after < 0 || fabs(after - before) / fmax(fabs(before), LEAST_SLOPE) > SLOPE_CHANGE;
        if (isnan(now) || isnan(before) || turns)
            ok = change_note(notes, &sounding, tp_clamp(time_s - HILL_STEP_S / 2, whole.start_s, whole.end_s),
                             round(now), grid_hz);
    }
    return ok;
}
