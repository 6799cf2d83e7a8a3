#pragma once

/* What is computed from segments and their contours. NULL means not yet or not at all. */

#include "contour/contours.h"
#include "contour/search.h"
#include "contour/vocabulary.h"
#include "document/melody.h"

/* The segments of one tier of a document. */
typedef struct {
    document *doc;
    const tp_tier *tier;
} tier_source;

/* The first document's settings apply, its abstraction among them. */
tp_contours *const *study_contours(const tier_source *sources, size_t count);

/* Frames of distances to every segment, one frame for each query. */
const tp_frames *study_distances(studies *all, tp_contours *const *contours, size_t first, size_t count);

typedef struct {
    tp_frames costs;
    tp_path path;
} warp_picture;

const warp_picture *study_warp(studies *all, tp_contours *const *contours, size_t a, size_t b);

/* The tier's texts, in a form that outlasts it. */
typedef struct {
    tp_labels strings;
    tp_vocabulary words;
    size_t count; /* of segments */
} tier_signs;

const tier_signs *study_signs(studies *all, const tp_tier *tier);

/* A frame of counts for each sign. */
const tp_frames *study_transitions(studies *all, const tier_signs *signs);

/* A value for each sign, and then their mean over all queries. NaN for a sign that is used once. */
const tp_frames *study_precision(tier_source source, tp_abstraction how);

enum { SWEEP_LEVELS = 13 };

/* Whether Table 2 has that cell. */
static inline bool is_in_sweep(tp_abstraction how) {
    return how.kind < TP_SCALE_INTERVALS || (how.levels >= 3 && how.levels % 2);
}

/* Each sign's chance for the segments around that one, or for all if it is TP_NONE. The frames' start_s is
 * the first segment's number. */
const tp_frames *study_chances(tier_source source, size_t around);

/* The signs of one of those frames, the likeliest first. Returns how many, at most `most`. */
size_t likeliest_signs(const tp_frames *chances, size_t segment, size_t *signs, size_t most);

/* Whether a named segment's own sign is so unlikely that it deserves a second hearing. */
bool is_doubtful(const tp_frames *chances, const tier_signs *signs, size_t segment);

/* A hit's `track` is its place among the documents. */
const tp_hits *study_hits(document *const *docs, size_t count, size_t source, tp_span passage,
                          bool transposed, size_t most);

/* The label that shares most of the span, if that is at least the given part of it. Otherwise TP_NONE. */
size_t tier_label_under(const tp_tier *tier, tp_span span, double part);
