#pragma once

/* What two renditions are aligned by. */

#include "harmony/chroma.h"
#include "tropos/pitch.h"

enum {
    TP_CEPSTRA = 12,
    /* A frame of traits: chroma at the recording's own tuning, the mel cepstrum, and the level in dB. */
    TP_TRAIT_CEPSTRUM = TP_CLASSES,
    TP_TRAIT_LEVEL = TP_TRAIT_CEPSTRUM + TP_CEPSTRA,
    TP_TRAITS,
};

#define TP_TRAIT_STEP_S 0.025

bool tp_traits_compute(const tp_audio *audio, double tuning_cents, const tp_run *run, tp_frames *traits,
                       tp_error *error);

typedef struct {
    const tp_frames *traits; /* NULL for a pitch track */
    const tp_track *track;
    double tuning_cents;
} tp_rendition;
