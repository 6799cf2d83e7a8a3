#include "document/melody.h"

#include "pitch/track.h"

#include <string.h>

static bool find_tessitura(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    (void)error;
    const tp_track *track = args->inputs[0];
    double cents[] = {4800, 6000, 7200}; /* with nothing voiced: the two octaves round middle C */
    tp_track_quantiles(track, tp_track_span(track), (const double[]){0.015, 0.5, 0.985}, 3, cents);
    *(tessitura *)result = (tessitura){cents[0], cents[1], cents[2]};
    return true;
}

const tessitura *study_tessitura(studies *all, const tp_track *track) {
    static const study_type type = {"finding the range", 0,   false, 4, sizeof(tessitura),
                                    find_tessitura,      NULL};
    return study_get(all, &type, (study_args){STUDY_INPUTS(track)});
}

static void release_scale(void *result) {
    tp_scale_free(result);
}

static bool derive_scale(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    tp_scale_options options = tp_scale_defaults();
    options.kernel_cents = args->settings->values[SET_KERNEL];
    options.min_step_cents = args->settings->values[SET_MIN_STEP];
    return tp_scale_derive(args->inputs[0], options, result, error);
}

const tp_scale *document_scale(document *doc) {
    static const study_type type = {"finding the scale", GROUP_SCALE,  false,        4,
                                    sizeof(tp_scale),    derive_scale, release_scale};
    return study_get(doc->options.studies, &type,
                     (study_args){NULL, &doc->settings, STUDY_INPUTS(document_pitch(doc))});
}

double document_reference_hz(document *doc) {
    if (doc->settings.values[SET_TONIC] != SETTING_AUTO)
        return doc->settings.values[SET_TONIC];
    const tp_scale *scale = document_scale(doc);
    return scale && scale->count ? tp_cents_to_hz(tp_degree_cents(scale, tp_scale_most_used(scale))) : 0;
}

static void release_density(void *result) {
    tp_density_free(result);
}

/* The data is the reference, then the spans. */
static bool count_pitches(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    const double *set = args->settings->values, *reference_hz = args->data;
    const size_t count = args->data_size / sizeof(tp_span);
    const tp_histogram_options options = {(size_t)set[SET_BINS], set[SET_BLUR],
                                          set[SET_FOLD] != 0 && *reference_hz > 0,
                                          *reference_hz > 0 ? *reference_hz : TP_CENTS_ORIGIN_HZ};
    return tp_histogram(args->inputs[0], count ? (const tp_span *)(reference_hz + 1) : NULL, count, options,
                        result, error);
}

const tp_density *document_histogram(document *doc, const tp_span *spans, size_t count, double reference_hz) {
    static const study_type type = {"counting pitches", GROUP_HISTOGRAM, false,          8,
                                    sizeof(tp_density), count_pitches,   release_density};
    tp_buffer data = {0};
    tp_buffer_bytes(&data, &reference_hz, sizeof reference_hz);
    tp_buffer_bytes(&data, spans, count * sizeof *spans);
    return study_get_packed(doc->options.studies, &type,
                            (study_args){NULL, &doc->settings, STUDY_INPUTS(document_pitch(doc))}, &data);
}

static void release_contours(void *result) {
    tp_contours_free(*(tp_contours **)result);
}

/* The inputs are tracks. The data is, for each, a count and that many spans. */
static bool trace_contours(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    tp_segments *recordings = tp_alloc(args->input_count, sizeof *recordings, error);
    if (!recordings)
        return false;
    const size_t *count = args->data;
    for (size_t i = 0; i < args->input_count; i++) {
        recordings[i] = (tp_segments){args->inputs[i], (const tp_span *)(count + 1), *count};
        count = (const size_t *)(recordings[i].spans + *count);
    }
    tp_similarity_options options = tp_similarity_defaults();
    options.invariant = args->settings->values[SET_INVARIANT] != 0;
    tp_contours *contours = *(tp_contours **)result =
        tp_contours_create(recordings, args->input_count, options, error);
    free(recordings);
    return contours != NULL;
}

tp_contours *const *study_contours(const tier_source *sources, size_t count) {
    static const study_type type = {"tracing contours",    GROUP_SIMILARITY, false,           1,
                                    sizeof(tp_contours *), trace_contours,   release_contours};
    studies *all = sources[0].doc->options.studies;
    const void **tracks = tp_alloc(count, sizeof *tracks, NULL);
    tp_buffer data = {.failed = !tracks};
    for (size_t i = 0; tracks && i < count; i++) {
        tracks[i] = document_pitch(sources[i].doc);
        tp_buffer_bytes(&data, &sources[i].tier->count, sizeof(size_t));
        for (size_t label = 0; label < sources[i].tier->count; label++)
            tp_buffer_bytes(&data, &sources[i].tier->items[label].span, sizeof(tp_span));
    }
    tp_contours *const *contours = study_get_packed(
        all, &type,
        (study_args){.settings = &sources[0].doc->settings, .inputs = tracks, .input_count = count}, &data);
    free((void *)tracks);
    return contours;
}

static bool measure_distances(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    const tp_contours *contours = *(tp_contours *const *)args->inputs[0];
    const size_t *queries = args->data;
    tp_frames *rows = result;
    return tp_frames_create(0, 0, queries[1], tp_contours_count(contours), rows, error) &&
           tp_contours_distances(contours, queries[0], queries[1], run, rows->values, error);
}

const tp_frames *study_distances(studies *all, tp_contours *const *contours, size_t first, size_t count) {
    static const study_type type = {"comparing contours", 0, false, 1, sizeof(tp_frames), measure_distances,
                                    release_frames};
    const size_t queries[] = {first, count};
    return study_get(all, &type, (study_args){STUDY_INPUTS(contours), STUDY_DATA(queries)});
}

static void release_landmarks(void *result) {
    tp_landmarks_free(result);
}

static bool find_landmarks(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    return tp_landmarks_find(args->inputs[0], *(const double *)args->data, result, error);
}

const tp_landmarks *document_landmarks(document *doc) {
    static const study_type type = {"finding pauses", 0, false, 2, sizeof(tp_landmarks), find_landmarks,
                                    release_landmarks};
    return study_get(
        doc->options.studies, &type,
        (study_args){STUDY_INPUTS(document_pitch(doc)), STUDY_DATA(doc->settings.values[SET_PAUSE])});
}
