#pragma once

/* A rendition as unit vectors, so that the cost of pairing two moments is one less their dot product. */

#include "harmony/traits.h"

enum { TP_PART_CHROMA, TP_PART_ONSETS, TP_PART_WORDS, TP_PART_PITCH, TP_PARTS, TP_EMBEDDED = 64 };

typedef struct {
    tp_frames frames;    /* at the traits' step; the parts are not yet weighted */
    tp_span sounding;    /* empty for silence */
    double centre_cents; /* the median pitch, from which the pitch part counts */
    double tuning_cents;
    double solo_share; /* of the sounding time, how much is one clear voice */
} tp_embedding;

bool tp_embed(const tp_rendition *rendition, tp_embedding *embedding, tp_error *error);

bool tp_embedding_sounds(const tp_embedding *embedding, double time_s);

typedef struct {
    float weights[TP_PARTS]; /* they sum to 1 */
    int semitones;           /* chroma is moved down by this */
    double cents;            /* and pitch by this */
} tp_viewpoint;

/* The span in `count` equal steps, each the mean of what it covers. */
bool tp_embedding_sample(const tp_embedding *embedding, tp_span span, size_t count, tp_frames *sample,
                         tp_error *error);

/* Transposes and weights a sample, into frames of the same size, which may be the sample itself. */
void tp_embedding_view(const tp_frames *sample, const tp_viewpoint *viewpoint, tp_frames *viewed);
