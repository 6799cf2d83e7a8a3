#pragma once

#include "base/array.h"
#include "tropos/pitch.h"

typedef TP_LIST(tp_note) tp_note_list;

/* Each appends, and fails only when memory runs out. */
bool tp_notes_by_duration(const tp_track *track, double grid_hz, tp_note_list *notes);
bool tp_notes_by_hills(const tp_track *track, double grid_hz, tp_note_list *notes);

/* The notes that overlap the span. */
void tp_notes_within(const tp_notes *notes, tp_span span, size_t *first, size_t *end);
