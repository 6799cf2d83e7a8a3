#pragma once

/* Caveney's graph of voicings, as counts: of its nodes and edges, and of plainer views of them to back off
 * to. */

#include "base/array.h"
#include "score/key.h"

enum { TP_SOPRANO, TP_ALTO, TP_TENOR, TP_BASS, TP_VOICES };

/* MIDI notes; 0 is none. */
typedef struct {
    int pitch[TP_VOICES];
} tp_voicing;

typedef struct {
    uint64_t *keys; /* an open hash table, 0 being empty */
    float *counts;
    size_t capacity, used;
} tp_graph;

bool tp_graph_learn(tp_graph *graph, const tp_voicing *chords, size_t count, tp_key key, tp_error *error);
void tp_graph_free(tp_graph *graph);

bool tp_graph_write(const tp_graph *graph, tp_buffer *out, tp_error *error);
bool tp_graph_parse(const char *data, size_t size, tp_graph *graph, tp_error *error);
/* With NULL, the built-in one. */
bool tp_graph_read(const char *path, tp_graph *graph, tp_error *error);

/* Higher is likelier. Of the neighbours only the outer voices are read. */
float tp_graph_node(const tp_graph *graph, tp_key key, tp_voicing before, tp_voicing chord, tp_voicing after);
float tp_graph_edge(const tp_graph *graph, tp_key key, tp_voicing from, tp_voicing to);
/* The same as the first, where neither key nor neighbours are known. */
float tp_graph_sonority(const tp_graph *graph, tp_voicing chord);

/* How often that very node, and that very edge, were seen. */
float tp_graph_visits(const tp_graph *graph, tp_key key, tp_voicing chord);
float tp_graph_passages(const tp_graph *graph, tp_key key, tp_voicing from, tp_voicing to);
