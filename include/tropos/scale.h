#pragma once

/* The scale that a recording uses, read from its pitch density (Ness et al. 2009). */

#include "tropos/pitch.h"

typedef struct {
    double cents; /* above the scale's base */
    double share; /* of the voiced time that lies nearest this degree */
} tp_degree;

typedef struct {
    double base_hz; /* 0 for a scale that has no fixed pitch */
    size_t count;
    tp_degree *degrees;
} tp_scale;

typedef struct {
    double kernel_cents;   /* 33: Gaussian standard deviation, from 1 to 600 */
    double min_step_cents; /* 80: of two peaks nearer than this, the higher stays */
    double min_height;     /* 0.02: peaks below this share of the highest are stray frames */
    tp_span span;          /* all zeros for the whole track */
} tp_scale_options;

TP_API tp_scale_options tp_scale_defaults(void);

/* Degrees ascend, and the lowest is the base. A track with no voiced frame gives an empty scale. */
TP_API bool tp_scale_derive(const tp_track *track, tp_scale_options options, tp_scale *scale,
                            tp_error *error);

/* A Scala .scl file: its degrees as listed, the unison left out, with no base. */
TP_API bool tp_scale_read(const char *path, tp_scale *scale, tp_error *error);
/* Of a scale with a base, the lowest degree becomes the unison. */
TP_API bool tp_scale_write(const tp_scale *scale, const char *path, tp_error *error);

TP_API void tp_scale_free(tp_scale *scale);
