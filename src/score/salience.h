#pragma once

/* How strongly each pitch sounds, and the stretches over which that holds still. */

#include "base/frames.h"
#include "score/graph.h"
#include "tropos/audio.h"

/* A frame has a value for each semitone from this MIDI note up. */
enum { TP_LOWEST_SEMITONE = 34, TP_SPECTRUM_BINS = 76, TP_PITCHES = 54 };

/* Compressed amplitudes at that tuning, every 20 ms, with the recording's overall tilt taken out. */
bool tp_semitone_spectrum(const tp_audio *audio, double tuning_cents, const tp_run *run, tp_frames *spectrum,
                          tp_error *error);

typedef struct {
    tp_span span;
    bool silent;
    float salience[TP_PITCHES]; /* the cosine with each pitch's harmonics */
} tp_stretch;

typedef struct {
    TP_LIST(tp_stretch) stretches;          /* they cover the recording */
    float overlaps[TP_PITCHES][TP_PITCHES]; /* the cosine between two pitches' harmonics */
} tp_salience;

bool tp_salience_find(const tp_frames *spectrum, tp_salience *salience, tp_error *error);

/* The cosine between the stretch and those notes together. A note that is 0 or out of range is left out. */
float tp_salience_fit(const tp_salience *salience, const tp_stretch *stretch, tp_voicing chord);

/* Whether the pitch is struck again at that time, by a dip in its harmonics. */
bool tp_spectrum_restrikes(const tp_frames *spectrum, int midi, double time_s);
