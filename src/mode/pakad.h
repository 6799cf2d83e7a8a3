#pragma once

/* A melody as swaras, and phrases found in it (Pandey 3.3). */

#include "base/frames.h"
#include "mode/sargam.h"
#include "tropos/pitch.h"

typedef struct {
    int swara;
    tp_span span;
    double held_s; /* of that span */
} tp_sung;

typedef TP_LIST(tp_sung) tp_singing;

/* With Tansen's methods, each note to its nearest swara. With the steady one, the swaras on which the pitch
 * comes to rest, since a glide or an ornament has no swara at its mean. A swara that is at once repeated is
 * held. */
bool tp_singing_find(const tp_track *track, double sa_hz, tp_note_method method, tp_singing *singing,
                     tp_error *error);

/* Whether note i follows on from the one before, with no breath between. */
bool tp_singing_joins(const tp_singing *singing, size_t i);

/* Eq. 9: the greatest share of the pakad's notes that occur in order, each within `delta` semitones and with
 * at most `alpha` other notes between. */
double tp_pakad_occurrence(const tp_phrases *pakad, const tp_singing *singing, int delta, size_t alpha);

/* Eq. 10: how often each of its n-grams is found in a window of 2n notes, summed. */
size_t tp_pakad_ngrams(const tp_phrases *pakad, const tp_singing *singing);

typedef struct {
    tp_span span;
    tp_range phrase; /* of the swaras sought */
} tp_occurrence;

typedef TP_LIST(tp_occurrence) tp_occurrences;

/* In time order, where each phrase of at least `least` swaras is sung: in any octave, within one breath, and
 * with at most one passing note at each step. */
bool tp_phrases_find(const int8_t *swaras, size_t count, size_t least, const tp_singing *singing,
                     tp_occurrences *found, tp_error *error);
