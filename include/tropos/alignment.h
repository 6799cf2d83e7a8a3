#pragma once

/* Which moment of one rendition is which of another. tropos-methods(7) describes the method. */

#include "tropos/audio.h"

typedef struct {
    double a_s, b_s;
} tp_time_pair;

typedef enum { TP_ALIGN_AUTO, TP_ALIGN_CHROMA, TP_ALIGN_PITCH, TP_ALIGN_BOTH } tp_align_basis;

typedef struct {
    tp_align_basis basis;
    /* Moments that must meet. Of two that contradict each other, the later in the list holds. */
    const tp_time_pair *pins;
    size_t pin_count;
} tp_align_options;

typedef struct {
    tp_time_pair at;
    float cost;   /* around here: 0 for the same sound, and about 1 for sounds taken at random */
    bool matched; /* false in a stretch that the other rendition lacks */
} tp_align_point;

typedef struct {
    tp_align_point *points; /* at least two; neither time ever decreases */
    size_t count;
    tp_align_basis basis; /* the one used */
    double shift_cents;   /* how far B lies above A; by chroma, to within an octave */
    double tempo_ratio;   /* B's tempo over A's */
    double cost;          /* the mean along the path */
    bool excerpt;         /* one was found inside the other, and the points cover that stretch alone */
    bool reliable;        /* false for silence, and where B fits hardly better than it does backwards */
} tp_alignment;

TP_API tp_align_options tp_align_defaults(void);
TP_API bool tp_align(const tp_audio *a, const tp_audio *b, tp_align_options options, const tp_run *run,
                     tp_alignment *alignment, tp_error *error);

/* The time in B of a time in A, or with `backwards` the reverse. Beyond the points it runs on at the tempo
 * ratio. */
TP_API double tp_alignment_map(const tp_alignment *alignment, double time_s, bool backwards);

TP_API void tp_alignment_free(tp_alignment *alignment);
