#pragma once

#include "tropos/pitch.h"

/* Ness 3.4: unvoices every stretch of 100 ms or more that stays `below_db` under the loudest frame. */
void tp_prune_silence(tp_track *track, double below_db);

/* Panteli 5.4. */
typedef struct {
    double most_aperiodicity; /* 1 less the confidence; 1 lets every frame through */
    double gate_db;           /* below the loudest frame */
    bool mend_jumps;          /* of an octave, a fifth, or both */
} tp_cleaning;

void tp_track_clean(tp_track *track, tp_cleaning cleaning);
