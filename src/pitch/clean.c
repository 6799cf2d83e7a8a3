#include "pitch/clean.h"

#include "base/numbers.h"
#include "dsp/peaks.h"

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
