#pragma once

/* Between the screen and the player: builds programmes, and moves the cursor with what is heard. */

#include "document/cache.h"
#include "play/player.h"

typedef struct app app;

/* What a programme borrows. A source for each tab, in their order. */
typedef struct {
    sound_source *sources;
    const void **held; /* two studies for each source */
    size_t count;
} sound_sources;

typedef struct {
    player *player;
    bool playing;
    bool whole;    /* the recording from the cursor on, rather than chosen pieces */
    piece *pieces; /* `source` is a tab's index */
    size_t piece_count, piece_heard;
    sound_sources lent;
    digest signature; /* of all that went into the programme */
    tp_error silent_because;
} transport;

/* The recording from the cursor; with loop on, the selection or the segment there. */
void transport_play(app *a);
/* Stretches of the tabs in turn. Afterwards the cursor goes back to the start of the last. */
void transport_play_pieces(app *a, const piece *pieces, size_t count);
void transport_play_span(app *a, tp_span span);
void transport_stop(app *a);

/* Moves the cursor, and the sound with it. */
void transport_seek(app *a, double time_s);

/* Brings the cursor up to what is heard, and the sound up to the settings. */
void transport_follow(app *a);

/* The pieces as they would sound now, into a file. */
bool transport_export(app *a, const piece *pieces, size_t count, const char *path, tp_error *error);

/* Appends, for the title row, whatever about the sound is not as usual. */
void transport_describe(const app *a, tp_buffer *out);

/* Where the sound was when the user decided to press the key: the playhead, less their reaction time. */
double transport_reacted_s(app *a);
