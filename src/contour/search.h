#pragma once

/* Finding a passage again, in tracks that need have no labels. */

#include "base/array.h"
#include "tropos/pitch.h"

typedef struct {
    size_t track;
    tp_span span;
    double distance;    /* in semitones, as between segments */
    double shift_cents; /* how far above the passage it was taken to lie */
} tp_hit;

typedef TP_LIST(tp_hit) tp_hits;

typedef struct {
    const tp_track *const *tracks;
    size_t track_count;
    size_t source; /* the track that holds the passage, which is not itself a hit */
    tp_span passage;
    /* It is sought at its own pitch, and at the same place in each other voice's range. With this, at every
     * quarter tone within an octave of that too. */
    bool transposed;
    size_t most;
} tp_search;

/* The nearest first. No two overlap by much. */
bool tp_search_run(const tp_search *search, const tp_run *run, tp_hits *hits, tp_error *error);
