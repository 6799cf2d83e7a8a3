#pragma once

#include "score/harmonise.h"
#include "score/salience.h"
#include "tropos/labels.h"
#include "tropos/pitch.h"
#include "tropos/score.h"

#define TP_ORIGIN_NAMES "heard|inferred|corrected"

/* What the spectrum alone gives: a chord for each stretch, all 0 where it is silent. */
typedef struct {
    tp_salience salience;
    tp_voicing *chords;
} tp_hearing;

bool tp_hear_voices(const tp_frames *spectrum, const tp_graph *graph, const tp_run *run, tp_hearing *hearing,
                    tp_error *error);
void tp_hearing_free(tp_hearing *hearing);

tp_key tp_parts_key(const tp_parts *parts);

typedef struct {
    const tp_frames *spectrum;
    const tp_hearing *hearing;
    const tp_graph *graph;
    const tp_frames *chord_times; /* may be NULL */
    const uint8_t *chords;        /* for each of those frames, as harmony/chords.h numbers them */
    const tp_key *key;            /* NULL to estimate it */
    const tp_part_note *corrections;
    size_t correction_count, alternative;
} tp_transcription;

/* Keeps the outer voices, and solves the inner ones. */
bool tp_parts_solve(const tp_transcription *task, tp_parts *parts, tp_error *error);

/* One voice, to the nearest semitones of the singer's own tuning. Only the corrections of the task are read.
 */
bool tp_parts_of_melody(const tp_notes *notes, const tp_transcription *task, tp_parts *parts,
                        tp_error *error);
