#pragma once

/* What is computed straight from the sound. As with every study, NULL means not yet or not at all, and
 * studies_missed says which. */

#include "document/document.h"
#include "harmony/spectrogram.h"

/* Whether the recording is decoded and can be analysed whole. */
const void *document_loaded(document *doc);

/* What is heard and analysed: the recording, or the part of it that the settings name. */
typedef struct {
    tp_audio *audio;
} sound_part;

/* Refused for a pitch track. */
const sound_part *document_sound(document *doc);

/* Cleaned as the settings ask, and with the user's corrections. Every analysis of pitch starts from this. */
const tp_track *document_pitch(document *doc);

/* A span tracked again, as tp_pitch_reconsider does it. With a range of zeros, the path after the present
 * one. */
const tp_track *document_reconsidered(document *doc, tp_span span, double min_hz, double max_hz);

const double *document_tuning_cents(document *doc);
const tp_frames *document_chroma(document *doc);

/* The whole if it is ready; until then, a quick analysis of what is in view. */
const tp_track *document_pitch_in_view(document *doc, tp_span view);
const tp_frames *document_chroma_in_view(document *doc, tp_span view);

/* The level through the recording: at most a few thousand frames of one value, in dB. */
typedef struct {
    tp_frames levels_db;
    float loudest_db;
} outline;

const outline *document_outline(document *doc);

enum { TILE_COLUMNS = 32, TILE_BANDS = 240 };

tp_frequency_axis document_frequency_axis(const document *doc);

/* Spectrogram columns `step_s` wide, from column tile * TILE_COLUMNS on. With `peek`, only if already made.
 */
const tp_frames *document_spectrogram(document *doc, double step_s, size_t tile, bool peek);

/* For the study types of this folder. */
void release_track(void *result);
void release_frames(void *result);
/* Of a study whose last input is document_sound's result; with no inputs, the whole recording. */
const tp_audio *study_audio(const study_args *args);
/* The key in the disk cache of a study of a loaded recording. `method` carries a version. */
digest study_cache_key(const study_args *args, const char *method);
/* Loads frames from the disk cache, or computes and stores them. */
bool cached_frames(const study_args *args, const char *method,
                   bool (*compute)(const study_args *, tp_frames *, const tp_run *, tp_error *),
                   tp_frames *frames, const tp_run *run, tp_error *error);
