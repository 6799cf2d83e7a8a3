#include "pitch/clean.h"

#include "base/numbers.h"
#include "dsp/median.h"
#include "dsp/peaks.h"
#include "pitch/track.h"

#include <string.h>

enum { EDGE_FRAMES = 5 };

static const float JUMP = 1.335F; /* a fourth between frames, which no voice glides */
static const double FIFTH_CENTS = 701.955, JUMP_SLACK_CENTS = 150, LONGEST_STRAY_S = 0.3;

static const double SHORTEST_PAUSE_S = 0.1;
static const float DIGITAL_SILENCE_DB = -110; /* below the last bit of a 16-bit file */

void tp_prune_silence(tp_track *track, double below_db) {
    if (!track->count)
        return;
    const double threshold_db = track->level_db[tp_argmax(track->level_db, track->count)] - below_db;
    const size_t shortest = (size_t)lround(SHORTEST_PAUSE_S / track->step_s);
    for (size_t end = 0, first = 0; end <= track->count; end++) {
        if (end < track->count && track->level_db[end] < DIGITAL_SILENCE_DB)
            track->hz[end] = track->confidence[end] = 0;
        if (end < track->count && track->level_db[end] < threshold_db)
            continue;
        for (size_t i = first; end - first >= shortest && i < end; i++)
            track->hz[i] = track->confidence[i] = 0;
        first = end + 1;
    }
}

/* The fragment that holds `frame`: voiced, with no jump within it. */
static tp_range fragment_at(const tp_track *track, size_t frame) {
    const float *hz = track->hz;
    tp_range range = {frame, frame + 1};
    while (range.first && hz[range.first - 1] * JUMP > hz[range.first] &&
           hz[range.first] * JUMP > hz[range.first - 1])
        range.first--;
    while (range.end < track->count && hz[range.end] * JUMP > hz[range.end - 1] &&
           hz[range.end - 1] * JUMP > hz[range.end])
        range.end++;
    return range;
}

static double edge_cents(const tp_track *track, tp_range range, bool last) {
    float edge[EDGE_FRAMES];
    const size_t count = tp_min_size(range.end - range.first, EDGE_FRAMES);
    memcpy(edge, track->hz + (last ? range.end - count : range.first), count * sizeof *edge);
    return tp_hz_to_cents(tp_median(edge, count));
}

/* The paper folds back every leap of a fifth or more, which suits melodies of narrow range alone. Here only a
 * brief fragment is moved, and only to meet a longer one. A fifth is 0.585 of an octave, where the paper has
 * 0.5. */
static void mend_jump(tp_track *track, size_t after) {
    const tp_range earlier = fragment_at(track, after - 1), later = fragment_at(track, after);
    const bool later_strays = later.end - later.first <= earlier.end - earlier.first;
    const tp_range stray = later_strays ? later : earlier;
    const double jump =
        (edge_cents(track, later, false) - edge_cents(track, earlier, true)) * (later_strays ? 1 : -1);
    const double octaves = TP_OCTAVE_CENTS * round(fabs(jump) / TP_OCTAVE_CENTS);
    const double with_fifth =
        FIFTH_CENTS + TP_OCTAVE_CENTS * round((fabs(jump) - FIFTH_CENTS) / TP_OCTAVE_CENTS);
    const double error = fabs(fabs(jump) - octaves) < fabs(fabs(jump) - with_fifth) ? octaves : with_fifth;
    if ((double)(stray.end - stray.first) * track->step_s > LONGEST_STRAY_S ||
        fabs(fabs(jump) - error) > JUMP_SLACK_CENTS)
        return;
    for (size_t i = stray.first; i < stray.end; i++)
        track->hz[i] *= (float)exp2(-copysign(error, jump) / TP_OCTAVE_CENTS);
}

void tp_track_clean(tp_track *track, tp_cleaning cleaning) {
    const float *level_db = track->level_db;
    const double quiet_db = level_db ? level_db[tp_argmax(level_db, track->count)] - cleaning.gate_db : 0;
    for (size_t i = 0; i < track->count; i++)
        if (1 - track->confidence[i] > cleaning.most_aperiodicity || (level_db && level_db[i] < quiet_db))
            track->hz[i] = 0;
    for (size_t i = 1; cleaning.mend_jumps && i < track->count; i++) {
        const float low = tp_minf(track->hz[i - 1], track->hz[i]),
                    high = tp_maxf(track->hz[i - 1], track->hz[i]);
        if (low > 0 && high >= low * JUMP)
            mend_jump(track, i);
    }
}
