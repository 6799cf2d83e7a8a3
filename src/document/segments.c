#include "document/segments.h"

#include "base/parallel.h"
#include "contour/signs.h"

#include <string.h>

/* Suggestions look at all of a tier of ordinary size. In a larger one they look at a window, which must move
 * seldom, and be quick to make. */
enum { WHOLE_TIER = 1000, WINDOW = 32, MOST_REVIEWED = 5000, QUERIES_AT_ONCE = 256 };

static const float DOUBTFUL_CHANCE = 0.05F;

static void release_contours(void *result) {
    tp_contours_free(*(tp_contours **)result);
}

static void pack_spans(const tp_tier *tier, tp_buffer *data) {
    tp_buffer_bytes(data, &tier->count, sizeof tier->count);
    for (size_t label = 0; label < tier->count; label++)
        tp_buffer_bytes(data, &tier->items[label].span, sizeof(tp_span));
}

/* The data is the abstraction and then, for each track, a count and that many spans. */
static tp_contours *trace(const study_args *args, const void *const *tracks, size_t track_count,
                          tp_error *error) {
    tp_segments *recordings = tp_alloc(track_count, sizeof *recordings, error);
    if (!recordings)
        return NULL;
    const tp_abstraction *how = args->data;
    const size_t *count = (const size_t *)(how + 1);
    for (size_t i = 0; i < track_count; i++) {
        recordings[i] = (tp_segments){tracks[i], (const tp_span *)(count + 1), *count};
        count = (const size_t *)(recordings[i].spans + *count);
    }
    tp_similarity_options options = tp_similarity_defaults();
    options.method = (tp_distance_method)args->settings->values[SET_DISTANCE];
    options.invariant = args->settings->values[SET_INVARIANT] != 0;
    options.interval_levels = tp_interval_levels(*how);
    tp_contours *contours = tp_contours_create(recordings, track_count, options, error);
    free(recordings);
    return contours;
}

static bool trace_contours(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    return (*(tp_contours **)result = trace(args, args->inputs, args->input_count, error)) != NULL;
}

static tp_contours *const *contours_at(const tier_source *sources, size_t count, tp_abstraction how) {
    static const study_type type = {"tracing contours",    GROUP_SIMILARITY, false,           2,
                                    sizeof(tp_contours *), trace_contours,   release_contours};
    const void **tracks = tp_alloc(count, sizeof *tracks, NULL);
    tp_buffer data = {.failed = !tracks};
    tp_buffer_bytes(&data, &how, sizeof how);
    for (size_t i = 0; tracks && i < count; i++) {
        tracks[i] = document_contour(sources[i].doc, how, NULL, 0);
        pack_spans(sources[i].tier, &data);
    }
    document *first = sources[0].doc;
    tp_contours *const *contours = study_get_packed(
        first->options.studies, &type,
        (study_args){.settings = &first->settings, .inputs = tracks, .input_count = count}, &data);
    free((void *)tracks);
    return contours;
}

tp_contours *const *study_contours(const tier_source *sources, size_t count) {
    return contours_at(sources, count, document_abstraction(sources[0].doc));
}

static bool measure_distances(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    const tp_contours *contours = *(tp_contours *const *)args->inputs[0];
    const size_t *queries = args->data;
    tp_frames *rows = result;
    return tp_frames_create(0, 0, queries[1], tp_contours_count(contours), rows, error) &&
           tp_contours_distances(contours, queries[0], queries[1], run, rows->values, error);
}

const tp_frames *study_distances(studies *all, tp_contours *const *contours, size_t first, size_t count) {
    static const study_type one = {"comparing contours", 0, false, 1, sizeof(tp_frames), measure_distances,
                                   release_frames};
    static const study_type many = {"comparing contours", 0, true, 1, sizeof(tp_frames), measure_distances,
                                    release_frames};
    const size_t queries[] = {first, count};
    return study_get(all, count == 1 ? &one : &many,
                     (study_args){STUDY_INPUTS(contours), STUDY_DATA(queries)});
}

static void release_warp(void *result) {
    tp_frames_free(&((warp_picture *)result)->costs);
    tp_path_free(&((warp_picture *)result)->path);
}

static bool explain_warp(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    const size_t *pair = args->data;
    warp_picture *picture = result;
    return tp_contours_explain(*(tp_contours *const *)args->inputs[0], pair[0], pair[1], &picture->costs,
                               &picture->path, error);
}

const warp_picture *study_warp(studies *all, tp_contours *const *contours, size_t a, size_t b) {
    static const study_type type = {"warping", 0, false, 1, sizeof(warp_picture), explain_warp, release_warp};
    const size_t pair[] = {a, b};
    return study_get(all, &type, (study_args){STUDY_INPUTS(contours), STUDY_DATA(pair)});
}

static void release_signs(void *result) {
    tp_vocabulary_free(&((tier_signs *)result)->words);
    tp_labels_free(&((tier_signs *)result)->strings);
}

/* The data is the texts, each with its NUL. */
static bool gather_signs(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    tier_signs *signs = result;
    bool ok = tp_labels_add_tier(&signs->strings, "", false, error);
    for (const char *text = args->data; ok && text < (const char *)args->data + args->data_size;
         text += strlen(text) + 1, signs->count++)
        ok = tp_labels_append(&signs->strings, 0, (tp_span){0, 0}, text, error);
    return ok && tp_vocabulary_of(signs->strings.tiers, &signs->words, error);
}

const tier_signs *study_signs(studies *all, const tp_tier *tier) {
    static const study_type type = {"reading labels", 0, false, 1, sizeof(tier_signs), gather_signs,
                                    release_signs};
    tp_buffer texts = {0};
    for (size_t i = 0; i < tier->count; i++)
        tp_buffer_bytes(&texts, tier->items[i].text, strlen(tier->items[i].text) + 1);
    return study_get_packed(all, &type, (study_args){0}, &texts);
}

static tp_signs signs_of(const tier_signs *signs) {
    return (tp_signs){signs->words.sign_of, signs->count, signs->words.count};
}

static bool count_transitions(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    return tp_transitions_count(signs_of(args->inputs[0]), result, error);
}

const tp_frames *study_transitions(studies *all, const tier_signs *signs) {
    static const study_type type = {"counting transitions", 0, false, 1, sizeof(tp_frames), count_transitions,
                                    release_frames};
    return study_get(all, &type, (study_args){STUDY_INPUTS(signs)});
}

static bool average_precisions(const tp_contours *contours, tp_signs signs, const tp_run *run,
                               tp_frames *means, tp_error *error) {
    float *rows = tp_alloc(QUERIES_AT_ONCE * signs.count + signs.sign_count + 1, sizeof *rows, error);
    bool ok = rows && tp_frames_create(0, 1, signs.sign_count + 1, 1, means, error);
    float *queries = rows ? rows + QUERIES_AT_ONCE * signs.count : NULL;
    for (size_t query = 0; ok && query < signs.count; query++) {
        const size_t count = tp_min_size(QUERIES_AT_ONCE, signs.count - query);
        tp_run_part part;
        double precision = NAN;
        ok = (query % QUERIES_AT_ONCE ||
              tp_contours_distances(contours, query, count,
                                    tp_run_narrow(&part, run, (double)query / (double)signs.count,
                                                  (double)(query + count) / (double)signs.count),
                                    rows, error)) &&
             tp_average_precision(signs, query, rows + query % QUERIES_AT_ONCE * signs.count, &precision,
                                  error);
        for (size_t own = 0; own < 2 && !isnan(precision); own++) {
            means->values[own ? signs.sign_of[query] : signs.sign_count] += (float)precision;
            queries[own ? signs.sign_of[query] : signs.sign_count]++;
        }
    }
    for (size_t i = 0; ok && i <= signs.sign_count; i++)
        means->values[i] = queries[i] > 0 ? means->values[i] / queries[i] : NAN;
    free(rows);
    return ok;
}

/* It makes its own track and contours and keeps neither, since a sweep asks for dozens at once. */
static bool measure_precision(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    tp_track abstracted;
    if (!tp_track_abstract(args->inputs[0], args->inputs[1], *(const tp_abstraction *)args->data, NULL, 0,
                           &abstracted, error))
        return false;
    tp_contours *contours = trace(args, (const void *const[]){&abstracted}, 1, error);
    const bool ok = contours && average_precisions(contours, signs_of(args->inputs[2]), run, result, error);
    tp_contours_free(contours);
    tp_track_free(&abstracted);
    return ok;
}

const tp_frames *study_precision(tier_source source, tp_abstraction how) {
    static const study_type type = {"measuring precision", GROUP_SIMILARITY,  true,          80,
                                    sizeof(tp_frames),     measure_precision, release_frames};
    document *doc = source.doc;
    tp_buffer data = {0};
    tp_buffer_bytes(&data, &how, sizeof how);
    pack_spans(source.tier, &data);
    return study_get_packed(doc->options.studies, &type,
                            (study_args){NULL, &doc->settings,
                                         STUDY_INPUTS(document_pitch(doc), document_scale(doc),
                                                      study_signs(doc->options.studies, source.tier))},
                            &data);
}

static bool weigh_chances(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    return tp_signs_suggest(signs_of(args->inputs[0]), *(const tp_range *)args->data, args->inputs[1], result,
                            error);
}

const tp_frames *study_chances(tier_source source, size_t around) {
    static const study_type type = {"weighing labels", 0, false, 1, sizeof(tp_frames), weigh_chances,
                                    release_frames};
    studies *all = source.doc->options.studies;
    const size_t count = source.tier->count, first = tp_less(around / WINDOW * WINDOW, WINDOW / 2);
    const tp_range window = around == TP_NONE || count <= WHOLE_TIER
                                ? (tp_range){0, count}
                                : (tp_range){first, tp_min_size(first + 2 * WINDOW, count)};
    const tier_signs *signs = study_signs(all, source.tier);
    if (window.end - window.first > MOST_REVIEWED)
        return studies_refuse(all, "labels are weighed all at once only in a tier of at most %d",
                              MOST_REVIEWED);
    if (!signs || !signs->words.count)
        return signs ? studies_refuse(all, "no segment is named yet") : NULL;
    const tp_frames *distances =
        study_distances(all, contours_at(&source, 1, (tp_abstraction){TP_CONTINUOUS, 0}), window.first,
                        window.end - window.first);
    return study_get(all, &type, (study_args){STUDY_INPUTS(signs, distances), STUDY_DATA(window)});
}

size_t likeliest_signs(const tp_frames *chances, size_t segment, size_t *signs, size_t most) {
    const float *row = tp_frame(chances, segment - (size_t)chances->start_s);
    size_t count = 0;
    for (size_t sign = 0; sign < chances->width; sign++) {
        if (count == most && row[sign] <= row[signs[count - 1]])
            continue;
        size_t place = count < most ? count++ : count - 1;
        for (; place && row[signs[place - 1]] < row[sign]; place--)
            signs[place] = signs[place - 1];
        signs[place] = sign;
    }
    return count;
}

bool is_doubtful(const tp_frames *chances, const tier_signs *signs, size_t segment) {
    const size_t own = signs->words.sign_of[segment];
    /* A sign that is used once has no neighbour that could agree with it. */
    return own != TP_NONE && signs->words.signs[own].uses > 1 &&
           tp_frame(chances, segment - (size_t)chances->start_s)[own] < DOUBTFUL_CHANCE;
}

static void release_hits(void *result) {
    free(((tp_hits *)result)->items);
}

typedef struct {
    tp_span passage;
    size_t source, transposed, most;
} search_terms;

static bool find_hits(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    const search_terms *terms = args->data;
    const tp_search search = {(const tp_track *const *)args->inputs,
                              args->input_count,
                              terms->source,
                              terms->passage,
                              terms->transposed != 0,
                              terms->most};
    return tp_search_run(&search, run, result, error);
}

const tp_hits *study_hits(document *const *docs, size_t count, size_t source, tp_span passage,
                          bool transposed, size_t most) {
    static const study_type type = {"searching", 0, true, 1, sizeof(tp_hits), find_hits, release_hits};
    const search_terms terms = {passage, source, transposed, most};
    const void **tracks = tp_alloc(count, sizeof *tracks, NULL);
    if (!tracks)
        return studies_refuse(docs[0]->options.studies, "out of memory");
    for (size_t i = 0; i < count; i++)
        tracks[i] = document_pitch(docs[i]);
    const tp_hits *hits = study_get(docs[0]->options.studies, &type,
                                    (study_args){.inputs = tracks, .input_count = count, STUDY_DATA(terms)});
    free((void *)tracks);
    return hits;
}

size_t tier_label_under(const tp_tier *tier, tp_span span, double part) {
    size_t best = TP_NONE;
    double most_s = part * tp_span_length(span);
    for (size_t i = tp_less(tp_tier_started(tier, span.start_s), 1); i < tp_tier_started(tier, span.end_s);
         i++) {
        const double shared_s =
            fmin(span.end_s, tier->items[i].span.end_s) - fmax(span.start_s, tier->items[i].span.start_s);
        best = shared_s > most_s ? i : best;
        most_s = fmax(most_s, shared_s);
    }
    return best;
}
