#pragma once

/* Notes as they are written: in bars, with rests and ties. */

#include "score/graph.h"
#include "score/rhythm.h"

typedef struct {
    tp_parts parts;
    tp_rhythm rhythm;
    tp_key key;
    int voices; /* 1 or 4 */
} tp_score;

void tp_score_free(tp_score *score);

typedef struct {
    long tick, ticks; /* a length that one note head can show, within one bar */
    int midi;         /* 0 for a rest */
    bool tied_back, tied_on, inferred;
} tp_written;

typedef struct {
    TP_LIST(tp_written) voices[TP_VOICES]; /* each fills the time from `first` to `end` */
    long first, end, bar;                  /* in ticks */
    bool low;                              /* one voice that needs the bass clef */
} tp_notation;

bool tp_notate(const tp_score *score, tp_notation *notation, tp_error *error);
void tp_notation_free(tp_notation *notation);

#define TP_SCORE_EXTENSIONS ".mid|.midi|.musicxml|.xml|.ly"

/* The extension names the format. */
bool tp_score_write(const tp_score *score, const char *title, const char *path, tp_error *error);

/* engraving.c */
void tp_write_musicxml(const tp_score *score, const tp_notation *notation, const char *title, tp_buffer *out);
void tp_write_lilypond(const tp_score *score, const tp_notation *notation, const char *title, tp_buffer *out);
