#pragma once

/* The places where a boundary is likely to belong. */

#include "base/array.h"
#include "tropos/pitch.h"

typedef TP_LIST(double) tp_times;

typedef struct {
    TP_LIST(tp_span) pauses;
    tp_times onsets; /* ascending: where the level jumps, the voice starts, or the pitch steps */
} tp_landmarks;

bool tp_landmarks_find(const tp_track *track, double shortest_pause_s, tp_landmarks *landmarks,
                       tp_error *error);
void tp_landmarks_free(tp_landmarks *landmarks);
