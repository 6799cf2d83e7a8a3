#pragma once

/* A recording as analyses want it: one channel, at a rate of their choosing, from any place. */

#include "tropos/audio.h"

/* The mean of the channels, at the recording's own rate. */
void tp_mono_read(const tp_audio *audio, int64_t first, size_t count, float *samples);

/* The same, resampled. Sample i lies at time i / rate_hz whichever stretch is asked for, so stretches can be
 * analysed apart and in any order. The caller frees the result. */
float *tp_mono_resampled(const tp_audio *audio, int rate_hz, int64_t first, size_t count, tp_error *error);
