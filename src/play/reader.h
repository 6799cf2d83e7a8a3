#pragma once

/* A recording from some time on, as stereo at the output's rate, faster or slower at unchanged pitch. */

#include "tropos/audio.h"

typedef struct reader reader;

/* `channel` counts from 1; 0 plays stereo as it is and mixes anything wider. */
reader *reader_create(const tp_audio *audio, double start_s, double speed, int channel, tp_error *error);

/* Never runs out: past the end there is silence. At most OUTPUT_BLOCK frames a call. */
void reader_pull(reader *r, float *stereo, size_t frames);

void reader_free(reader *r);
