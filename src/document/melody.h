#pragma once

/* What is computed from the pitch track. NULL means not yet or not at all. */

#include "contour/scale.h"
#include "document/features.h"
#include "mode/histogram.h"
#include "pitch/landmarks.h"
#include "tropos/similarity.h"

/* Where the voice lies, in absolute cents, strays aside. */
typedef struct {
    double low, median, high;
} tessitura;

const tessitura *study_tessitura(studies *all, const tp_track *track);

const tp_scale *document_scale(document *doc);

/* The pitch that cents are counted from: the user's tonic, or else the most used degree. 0 if not known. */
double document_reference_hz(document *doc);

/* Of the spans, or of the whole recording if there are none. With a reference of 0 the cents are absolute and
 * never folded. */
const tp_density *document_histogram(document *doc, const tp_span *spans, size_t count, double reference_hz);

/* The segments of one tier of a document. */
typedef struct {
    document *doc;
    const tp_tier *tier;
} tier_source;

/* The first document's settings apply. */
tp_contours *const *study_contours(const tier_source *sources, size_t count);

/* Frames of distances to every segment, one frame for each query. */
const tp_frames *study_distances(studies *all, tp_contours *const *contours, size_t first, size_t count);

const tp_landmarks *document_landmarks(document *doc);
