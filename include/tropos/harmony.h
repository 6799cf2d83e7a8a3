#pragma once

/* Pitch classes in twelve-tone temperament, at any tuning (Bouhanna 2022). */

#include "tropos/audio.h"

/* How far the recording's semitones lie above those of A 440: from -50 to 50 cents, and 0 for silence. */
TP_API bool tp_tuning_estimate(const tp_audio *audio, const tp_run *run, double *cents, tp_error *error);

typedef enum {
    TP_CHROMA_PLAIN,  /* power, the recording's strongest value being 1 */
    TP_CHROMA_LOG,    /* log(1 + gamma * plain) */
    TP_CHROMA_SMOOTH, /* that, averaged over smoothing_s */
    TP_CHROMA_CENS,   /* shares of each frame, quantised, smoothed and of unit length */
} tp_chroma_kind;

typedef struct {
    tp_chroma_kind kind;
    double tuning_cents; /* 0: how far the first class lies above C; hundreds transpose */
    double gamma;        /* 100 */
    double smoothing_s;  /* 1 */
    tp_span span;        /* all zeros for the whole recording */
} tp_chroma_options;

TP_API tp_chroma_options tp_chroma_defaults(void);

/* Twelve values from C upwards, every 50 ms. */
TP_API bool tp_chroma_compute(const tp_audio *audio, tp_chroma_options options, const tp_run *run,
                              tp_frames *chroma, tp_error *error);
