#pragma once

/* A melody as a vector for recognition: where it dwells, how it opens and ends, and where each pitch leads.
 */

#include "tropos/pitch.h"

enum {
    TP_PROFILE_BINS = 96, /* the portrait begins with the whole melody's pitch classes */
    TP_PORTRAIT_BLOCKS = 9,
    TP_PORTRAIT_SIZE = TP_PROFILE_BINS + 5 * 72 + 3 * 90 + 5 * 48 * 48,
};

#define TP_LINE_STEP_S 0.023

/* Where each block of a portrait starts, and the last ends. */
extern const size_t tp_portrait_starts[TP_PORTRAIT_BLOCKS + 1];

/* The voiced time of a track with the pauses closed up, in absolute cents every TP_LINE_STEP_S. */
typedef struct {
    float *cents;
    size_t count;
    double median_cents;
} tp_line;

/* Fails with "not enough to tell" if it would be shorter than that. */
bool tp_line_create(const tp_track *track, double least_s, tp_line *line, tp_error *error);

/* The square roots of the shares of time, smoothed and of unit length, from the tonic upwards. */
void tp_line_profile(const tp_line *line, double tonic_cents, float profile[TP_PROFILE_BINS]);

void tp_line_portrait(const tp_line *line, double tonic_cents, float portrait[TP_PORTRAIT_SIZE]);
