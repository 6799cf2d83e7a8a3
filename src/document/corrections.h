#pragma once

/* The user's changes to the pitch track. Each holds the pitch itself and not how it was come by, so it means
 * the same under any tracker, and in any later release. */

#include "document/document.h"

#define CORRECTIONS_FIELD "corrections"

tp_span correction_span(const json_t *correction);

/* Replaces the buffer's contents with the list as doubles: for each, its span, step, count and pitches. */
void corrections_pack(const json_t *list, tp_buffer *packed);
void corrections_apply(const void *packed, size_t size, tp_track *track);

/* Puts the track's pitch in the span, times the ratio. With no track the span is unvoiced. */
bool edit_correct(document *doc, tp_span span, const tp_track *track, double ratio, tp_error *error);

/* Removes every correction that touches the span. */
bool edit_uncorrect(document *doc, tp_span span, size_t *removed, tp_error *error);
