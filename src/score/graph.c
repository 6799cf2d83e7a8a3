#include "score/graph.h"

#include "base/assets.h"
#include "base/numbers.h"
#include "io/file.h"
#include "io/model.h"
/* These numbers are stored in models. */
enum {
    NODE,
    CLASSES,
    CLASSES_AND_NEXT,
    CLASSES_AND_LAST,
    SPACING,
    FIGURES,
    FIGURES_AND_NEXT,
    FIGURES_AND_LAST,
    ALTO_PITCH,
    TENOR_PITCH,
    NODE_VIEWS,
    EDGE = NODE_VIEWS,
    CLASS_EDGE,
    INNER_STEPS,
    FIGURE_EDGE,
    VIEWS,
    VALUE_BITS = 7,
    MOST_VALUES = 8,
    ENTRY_SIZE = 12,
};

/* Of each view's logarithm. They were fitted on a fifth of the training chorales, counted from the rest. */
static const float weights[VIEWS] = {0.06F, 0.3F, 0.7F,  0.3F, 0.16F, 0.1F, 0.32F,
                                     0.2F,  0.3F, 0.48F, 0.1F, 0.48F, 0.5F, 0.2F};
static const float UNSEEN = 0.5F; /* the count that a pattern is given before it is seen */

static uint64_t pack(int view, const int *values, size_t count) {
    uint64_t key = (uint64_t)view + 1;
    for (size_t i = 0; i < MOST_VALUES; i++)
        key = key << VALUE_BITS | (i < count ? (uint64_t)values[i] & ((1U << VALUE_BITS) - 1) : 0);
    return key;
}

#define KEY(view, ...)                                                                                       \
    pack(view, (const int[]){__VA_ARGS__}, sizeof((const int[]){__VA_ARGS__}) / sizeof(int))

static size_t slot_of(const tp_graph *graph, uint64_t key) {
    size_t slot = (size_t)((key ^ key >> 29) * 0x9E3779B97F4A7C15U >> 32) & (graph->capacity - 1);
    while (graph->keys[slot] && graph->keys[slot] != key)
        slot = (slot + 1) & (graph->capacity - 1);
    return slot;
}

static float count_of(const tp_graph *graph, uint64_t key) {
    return graph->capacity ? graph->counts[slot_of(graph, key)] : 0;
}

static void put(tp_graph *graph, uint64_t key, float count) {
    const size_t slot = slot_of(graph, key);
    graph->used += !graph->keys[slot];
    graph->keys[slot] = key;
    graph->counts[slot] += count;
}

static bool make_room(tp_graph *graph, size_t more, tp_error *error) {
    if (3 * (graph->used + more) < graph->capacity)
        return true;
    tp_graph bigger = {.capacity = 1024};
    while (bigger.capacity <= 3 * (graph->used + more))
        bigger.capacity *= 2;
    bigger.keys = tp_alloc(bigger.capacity, sizeof *bigger.keys, error);
    bigger.counts = tp_alloc(bigger.capacity, sizeof *bigger.counts, error);
    const bool ok = bigger.keys && bigger.counts;
    for (size_t i = 0; ok && i < graph->capacity; i++)
        if (graph->keys[i])
            put(&bigger, graph->keys[i], graph->counts[i]);
    if (!ok) {
        tp_graph_free(&bigger);
        return false;
    }
    tp_graph old = *graph;
    *graph = bigger;
    tp_graph_free(&old);
    return true;
}

typedef struct {
    int s, a, t, b;
} four;

static four transposed(tp_voicing chord, tp_key key) {
    const int shift = tp_key_shift(key);
    return (four){chord.pitch[0] + shift, chord.pitch[1] + shift, chord.pitch[2] + shift,
                  chord.pitch[3] + shift};
}

static int class_of(int pitch) {
    return (pitch + 240) % 12;
}

static four classes(four c) {
    return (four){class_of(c.s), class_of(c.a), class_of(c.t), class_of(c.b)};
}

/* As a figured bass has it: intervals above the bass, with no regard to which inner voice has which. */
static four figures(four c) {
    const int a = class_of(c.a - c.b), t = class_of(c.t - c.b);
    return (four){class_of(c.s - c.b), a < t ? a : t, a < t ? t : a, 0};
}

static void node_keys(tp_key key, tp_voicing before, tp_voicing chord, tp_voicing after, uint64_t *keys) {
    const four c = transposed(chord, key), last = transposed(before, key), next = transposed(after, key),
               k = classes(c), f = figures(c);
    const int low = k.a < k.t ? k.a : k.t, high = k.a + k.t - low;
    keys[NODE] = KEY(NODE, c.s, c.a, c.t, c.b);
    keys[CLASSES] = KEY(CLASSES, k.s, low, high, k.b, key.minor);
    keys[CLASSES_AND_NEXT] = KEY(CLASSES_AND_NEXT, k.s, low, high, k.b, class_of(next.s), class_of(next.b));
    keys[CLASSES_AND_LAST] = KEY(CLASSES_AND_LAST, k.s, low, high, k.b, class_of(last.s), class_of(last.b));
    keys[SPACING] = KEY(SPACING, c.s - c.a, c.a - c.t, c.t - c.b);
    keys[FIGURES] = KEY(FIGURES, f.s, f.a, f.t);
    keys[FIGURES_AND_NEXT] = KEY(FIGURES_AND_NEXT, f.s, f.a, f.t, next.s - c.s, class_of(next.b - c.b));
    keys[FIGURES_AND_LAST] = KEY(FIGURES_AND_LAST, f.s, f.a, f.t, last.s - c.s, class_of(last.b - c.b));
    keys[ALTO_PITCH] = KEY(ALTO_PITCH, chord.pitch[TP_ALTO], chord.pitch[TP_SOPRANO] / 3);
    keys[TENOR_PITCH] = KEY(TENOR_PITCH, chord.pitch[TP_TENOR], chord.pitch[TP_BASS] / 3);
}

static void edge_keys(tp_key key, tp_voicing from, tp_voicing to, uint64_t *keys) {
    const four x = transposed(from, key), y = transposed(to, key), j = classes(x), k = classes(y),
               e = figures(x), f = figures(y);
    keys[EDGE] = KEY(EDGE, x.s, x.a, x.t, x.b, y.s, y.a, y.t, y.b);
    keys[CLASS_EDGE] = KEY(CLASS_EDGE, j.s, j.a, j.t, j.b, k.s, k.a, k.t, k.b);
    keys[INNER_STEPS] = KEY(INNER_STEPS, y.a - x.a, y.t - x.t, (y.s > x.s) - (y.s < x.s), y.b != x.b);
    keys[FIGURE_EDGE] = KEY(FIGURE_EDGE, e.s, class_of(x.a - x.b), class_of(x.t - x.b), f.s,
                            class_of(y.a - y.b), class_of(y.t - y.b), class_of(y.b - x.b));
}

bool tp_graph_learn(tp_graph *graph, const tp_voicing *chords, size_t count, tp_key key, tp_error *error) {
    if (!make_room(graph, VIEWS * count, error))
        return false;
    for (size_t i = 0; i < count; i++) {
        uint64_t keys[VIEWS];
        node_keys(key, chords[tp_less(i, 1)], chords[i], chords[tp_min_size(i + 1, count - 1)], keys);
        edge_keys(key, chords[tp_less(i, 1)], chords[i], keys);
        for (size_t view = 0; view < (i ? VIEWS : NODE_VIEWS); view++)
            put(graph, keys[view], 1);
    }
    return true;
}

static float weigh(const tp_graph *graph, const uint64_t *keys, size_t view) {
    const float count = count_of(graph, keys[view]);
    return count > 0 ? weights[view] * logf(1 + count / UNSEEN) : 0;
}

float tp_graph_node(const tp_graph *graph, tp_key key, tp_voicing before, tp_voicing chord,
                    tp_voicing after) {
    uint64_t keys[VIEWS];
    node_keys(key, before, chord, after, keys);
    float sum = 0;
    for (size_t view = 0; view < NODE_VIEWS; view++)
        sum += weigh(graph, keys, view);
    return sum;
}

float tp_graph_sonority(const tp_graph *graph, tp_voicing chord) {
    uint64_t keys[VIEWS];
    node_keys((tp_key){0, false}, chord, chord, chord, keys);
    return weigh(graph, keys, SPACING) + weigh(graph, keys, FIGURES) + weigh(graph, keys, ALTO_PITCH) +
           weigh(graph, keys, TENOR_PITCH);
}

float tp_graph_edge(const tp_graph *graph, tp_key key, tp_voicing from, tp_voicing to) {
    uint64_t keys[VIEWS];
    edge_keys(key, from, to, keys);
    float sum = 0;
    for (size_t view = EDGE; view < VIEWS; view++)
        sum += weigh(graph, keys, view);
    return sum;
}

float tp_graph_visits(const tp_graph *graph, tp_key key, tp_voicing chord) {
    const four c = transposed(chord, key);
    return count_of(graph, KEY(NODE, c.s, c.a, c.t, c.b));
}

float tp_graph_passages(const tp_graph *graph, tp_key key, tp_voicing from, tp_voicing to) {
    uint64_t keys[VIEWS];
    edge_keys(key, from, to, keys);
    return count_of(graph, keys[EDGE]);
}

void tp_graph_free(tp_graph *graph) {
    free(graph->keys);
    free(graph->counts);
    *graph = (tp_graph){0};
}

static int by_key(const void *left, const void *right) {
    return (*(const uint64_t *)left > *(const uint64_t *)right) -
           (*(const uint64_t *)left < *(const uint64_t *)right);
}

bool tp_graph_write(const tp_graph *graph, tp_buffer *out, tp_error *error) {
    uint64_t *keys = tp_duplicate(graph->keys, graph->capacity, sizeof *keys, error);
    if (!keys)
        return false;
    qsort(keys, graph->capacity, sizeof *keys, by_key);
    tp_model_begin(out, "voices");
    for (size_t i = graph->capacity - graph->used; i < graph->capacity; i++) {
        tp_buffer_big(out, keys[i], 8);
        tp_buffer_big(out, (uint32_t)count_of(graph, keys[i]), 4);
    }
    tp_model_end(out);
    free(keys);
    return true;
}

bool tp_graph_parse(const char *data, size_t size, tp_graph *graph, tp_error *error) {
    *graph = (tp_graph){0};
    tp_bytes body;
    if (!tp_model_open(data, size, "voices", &body, error))
        return false;
    if (body.left % ENTRY_SIZE)
        return tp_fail(error, TP_MODEL_DAMAGED);
    if (!make_room(graph, body.left / ENTRY_SIZE, error))
        return false;
    while (body.left) {
        const uint64_t key = tp_bytes_big(&body, 8), count = tp_bytes_big(&body, 4);
        if (key)
            put(graph, key, (float)count);
    }
    return true;
}

bool tp_graph_read(const char *path, tp_graph *graph, tp_error *error) {
    const tp_asset built_in = tp_asset_named("voices.model");
    if (!path)
        return tp_graph_parse(built_in.data, built_in.size, graph, error);
    *graph = (tp_graph){0};
    tp_buffer file = {0};
    const bool ok = tp_file_read(path, &file, error) &&
                    (tp_graph_parse(file.data, file.size, graph, error) || tp_fail_in(error, "%s", path));
    tp_buffer_free(&file);
    return ok;
}
