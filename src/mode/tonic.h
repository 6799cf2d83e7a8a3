#pragma once

/* Evidence for a tonic. Pitches are in absolute cents. */

#include "mode/portrait.h"
#include "mode/theory.h"

/* The peaks of the pitch-class histogram, from 0 to 1200, their heights as shares of the highest. */
bool tp_tonic_candidates(const tp_track *track, tp_peak_set *candidates, tp_error *error);

/* Panteli 5.7.1: the mean of the last notes that agree, drawn to the nearest strong candidate. */
bool tp_tonic_by_last_note(const tp_track *track, const tp_line *line, const tp_peak_set *candidates,
                           double *cents, tp_error *error);

/* From 0 to 1: how much the melody's end dwells on that pitch class, the very end counting most. */
double tp_ending_share(const tp_line *line, double cents, double memory_s);

/* That pitch class in the octave where the melody ends on it, or else below the melody's middle. */
double tp_tonic_octave(const tp_line *line, double cents);
