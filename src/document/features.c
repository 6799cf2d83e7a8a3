#include "document/features.h"

#include "base/numbers.h"
#include "document/corrections.h"
#include "dsp/peaks.h"
#include "harmony/chroma.h"
#include "harmony/separate.h"
#include "pitch/clean.h"
#include "pitch/track.h"

#include <string.h>

enum { OUTLINE_FRAMES = 4096 };

static const double PREVIEW_GRID_S = 10, LONGEST_PREVIEW_S = 120, PREVIEW_MARGIN_S = 1;
static const double LOWEST_SHOWN_HZ = 60;

void release_track(void *result) {
    tp_track_free(result);
}

void release_frames(void *result) {
    tp_frames_free(result);
}

static bool load(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    *(sound_part *)result = (sound_part){args->recording->audio};
    return recording_load(args->recording, run, error);
}

const void *document_loaded(document *doc) {
    static const study_type type = {"reading", .slow = true, .keep = SIZE_MAX,
                                    .result_size = sizeof(sound_part), .run = load};
    return study_get(doc->options.studies, &type, (study_args){.recording = doc->recording});
}

static const void *refuse_track(document *doc) {
    return studies_refuse(doc->options.studies, "%s: this needs sound, and a pitch track has none",
                          tp_path_name(doc->recording->path));
}

static bool separate(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    sound_part *part = result;
    part->audio = tp_separate_part(args->recording->audio, args->settings->values[SET_PART] == 1, run, error);
    return part->audio != NULL;
}

static void release_part(void *result) {
    tp_audio_close(((sound_part *)result)->audio);
}

static bool is_whole(const document *doc) {
    return doc->settings.values[SET_PART] == 0;
}

const sound_part *document_sound(document *doc) {
    static const study_type type = {"separating",       GROUP_PART, true,        2,
                                    sizeof(sound_part), separate,   release_part};
    if (!doc->recording->audio)
        return refuse_track(doc);
    const void *loaded = document_loaded(doc);
    return is_whole(doc) ? loaded
                         : study_get(doc->options.studies, &type,
                                     (study_args){doc->recording, &doc->settings, STUDY_INPUTS(loaded)});
}

const tp_audio *study_audio(const study_args *args) {
    return args->input_count ? ((const sound_part *)args->inputs[args->input_count - 1])->audio
                             : args->recording->audio;
}

digest study_cache_key(const study_args *args, const char *method) {
    digest key = digest_add(args->recording->contents, method, strlen(method));
    for (size_t id = 0; id < SETTING_COUNT; id++)
        if (!isnan(args->settings->values[id]))
            key = digest_add(key, &args->settings->values[id], sizeof(double));
    return digest_add(key, args->data, args->data_size);
}

bool cached_frames(const study_args *args, const char *method,
                   bool (*compute)(const study_args *, tp_frames *, const tp_run *, tp_error *),
                   tp_frames *frames, const tp_run *run, tp_error *error) {
    const digest key = study_cache_key(args, method);
    const size_t size = args->recording->cached ? cache_size(key) : 0, header = offsetof(tp_frames, values);
    if (size > header && (frames->values = malloc(size - header)) &&
        cache_load(key, (const cache_part[]){{frames, header}, {frames->values, size - header}}, 2))
        return true;
    tp_frames_free(frames);
    if (!compute(args, frames, run, error))
        return false;
    const cache_part parts[] = {{frames, header},
                                {frames->values, frames->count * frames->width * sizeof(float)}};
    if (args->recording->cached)
        cache_store(key, parts, TP_COUNT(parts));
    return true;
}

/* The data, if there is any, begins with a span. */
static tp_pitch_options pitch_options(const study_args *args) {
    const double *set = args->settings->values;
    tp_pitch_options options = tp_pitch_defaults();
    options.method = (tp_pitch_method)set[SET_TRACKER];
    options.min_hz = set[SET_FMIN];
    options.max_hz = set[SET_FMAX];
    options.silence_db = set[SET_SILENCE];
    memcpy(&options.span, args->data, tp_min_size(args->data_size, sizeof options.span));
    return options;
}

static bool track_span(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    return tp_pitch_track(study_audio(args), pitch_options(args), run, result, error);
}

static bool transfer_track(digest key, tp_track *track, bool store) {
    const size_t size = track->count * sizeof(float);
    const cache_part parts[] = {{&track->step_s, sizeof track->step_s},
                                {track->hz, size},
                                {track->confidence, size},
                                {track->level_db, size}};
    if (store)
        cache_store(key, parts, TP_COUNT(parts));
    return store || cache_load(key, parts, TP_COUNT(parts));
}

static bool track_whole(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    const recording *rec = args->recording;
    if (!rec->audio)
        return tp_track_copy(&rec->track, result, error);
    const digest key = study_cache_key(args, "pitch 1");
    const size_t count = rec->cached ? cache_size(key) / (3 * sizeof(float)) : 0;
    if (count && tp_track_create(0, 0, count, true, result, NULL) && transfer_track(key, result, false))
        return true;
    tp_track_free(result);
    return track_span(args, result, run, error) && (!rec->cached || transfer_track(key, result, true));
}

static const tp_track *raw_pitch(document *doc) {
    static const study_type type = {
        "finding pitch", GROUP_PITCH | GROUP_PART, true, 1, sizeof(tp_track), track_whole, release_track};
    return study_get(
        doc->options.studies, &type,
        (study_args){doc->recording, &doc->settings,
                     STUDY_INPUTS(doc->recording->audio ? document_sound(doc) : document_loaded(doc))});
}

static bool amend(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    const double *set = args->settings->values;
    if (!tp_track_copy(args->inputs[0], result, error))
        return false;
    tp_track_clean(result, (tp_cleaning){set[SET_APERIODICITY], set[SET_GATE], set[SET_JUMPS] != 0});
    corrections_apply(args->data, args->data_size, result);
    return true;
}

const tp_track *document_pitch(document *doc) {
    static const study_type type = {"correcting pitch", GROUP_CLEANING, false,        0,
                                    sizeof(tp_track),   amend,          release_track};
    const tp_track *raw = raw_pitch(doc);
    bool amended = doc->corrections.size > 0;
    for (size_t id = 0; id < SETTING_COUNT; id++)
        amended = amended || (setting_table[id].group == GROUP_CLEANING &&
                              doc->settings.values[id] != setting_table[id].initial);
    const study_args args = {NULL,
                             &doc->settings,
                             STUDY_INPUTS(raw),
                             doc->corrections.data,
                             doc->corrections.size,
                             &doc->corrections_digest};
    return amended ? study_get(doc->options.studies, &type, args) : raw;
}

static bool reconsider(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    const double *range_hz = (const double *)args->data + 2;
    tp_pitch_options options = pitch_options(args);
    if (range_hz[1] > 0) {
        options.min_hz = range_hz[0];
        options.max_hz = range_hz[1];
    }
    return tp_pitch_reconsider(study_audio(args), options, range_hz[1] > 0 ? NULL : args->inputs[0], result,
                               error);
}

const tp_track *document_reconsidered(document *doc, tp_span span, double min_hz, double max_hz) {
    static const study_type type = {"tracking again", GROUP_PITCH, false,        0,
                                    sizeof(tp_track), reconsider,  release_track};
    const double data[] = {span.start_s, span.end_s, min_hz, max_hz};
    const void *sound = document_sound(doc);
    return study_get(doc->options.studies, &type,
                     (study_args){doc->recording, &doc->settings,
                                  STUDY_INPUTS(sound ? document_pitch(doc) : NULL, sound), STUDY_DATA(data)});
}

static bool is_decoded(const document *doc, double until_s) {
    const tp_audio *audio = doc->recording->audio;
    return audio && is_whole(doc) &&
           (tp_audio_complete(audio) || tp_audio_ready_s(audio) > until_s + PREVIEW_MARGIN_S);
}

/* Rounded outwards, so that a small scroll asks for the same study. */
static const void *preview(document *doc, const study_type *type, tp_span view) {
    const tp_span span = {PREVIEW_GRID_S * floor(view.start_s / PREVIEW_GRID_S),
                          PREVIEW_GRID_S * ceil(view.end_s / PREVIEW_GRID_S)};
    if (studies_missed(doc->options.studies)->failed || tp_span_length(span) > LONGEST_PREVIEW_S ||
        !is_decoded(doc, span.end_s))
        return NULL;
    return study_get(doc->options.studies, type,
                     (study_args){doc->recording, &doc->settings, STUDY_DATA(span)});
}

const tp_track *document_pitch_in_view(document *doc, tp_span view) {
    static const study_type type = {"finding pitch",  GROUP_PITCH, false,        2,
                                    sizeof(tp_track), track_span,  release_track};
    const tp_track *whole = document_pitch(doc);
    return whole ? whole : preview(doc, &type, view);
}

static bool estimate_tuning(const study_args *args, tp_frames *frames, const tp_run *run, tp_error *error) {
    double cents;
    if (!tp_tuning_estimate(study_audio(args), run, &cents, error) ||
        !tp_frames_create(0, 0, 1, 1, frames, error))
        return false;
    frames->values[0] = (float)round(cents);
    return true;
}

static bool find_tuning(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    tp_frames estimate = {0};
    const bool ok = cached_frames(args, "tuning 1", estimate_tuning, &estimate, run, error);
    *(double *)result = ok ? estimate.values[0] : 0;
    tp_frames_free(&estimate);
    return ok;
}

const double *document_tuning_cents(document *doc) {
    static const study_type type = {"finding the tuning", GROUP_PART,  true, 16,
                                    sizeof(double),       find_tuning, NULL};
    return study_get(doc->options.studies, &type,
                     (study_args){doc->recording, &doc->settings, STUDY_INPUTS(document_sound(doc))});
}

static bool compute_chroma(const study_args *args, tp_span span, double estimate_cents, tp_frames *frames,
                           const tp_run *run, tp_error *error) {
    const double *set = args->settings->values;
    tp_chroma_options options = tp_chroma_defaults();
    options.kind = (tp_chroma_kind)set[SET_CHROMA];
    options.tuning_cents = set[SET_TUNING] == SETTING_AUTO ? estimate_cents : set[SET_TUNING];
    options.gamma = set[SET_GAMMA];
    options.smoothing_s = set[SET_SMOOTHING];
    options.span = span;
    return tp_chroma_compute(study_audio(args), options, run, frames, error);
}

static bool compute_whole_chroma(const study_args *args, tp_frames *frames, const tp_run *run,
                                 tp_error *error) {
    return compute_chroma(args, (tp_span){0, 0}, *(const double *)args->inputs[0], frames, run, error);
}

static bool chroma_whole(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    return cached_frames(args, "chroma 1", compute_whole_chroma, result, run, error);
}

static bool chroma_span(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    return compute_chroma(args, *(const tp_span *)args->data, 0, result, run, error);
}

const tp_frames *document_chroma(document *doc) {
    static const study_type type = {
        "finding chroma", GROUP_CHROMA | GROUP_PART, true, 1, sizeof(tp_frames), chroma_whole,
        release_frames};
    return study_get(doc->options.studies, &type,
                     (study_args){doc->recording, &doc->settings,
                                  STUDY_INPUTS(document_tuning_cents(doc), document_sound(doc))});
}

const tp_frames *document_chroma_in_view(document *doc, tp_span view) {
    static const study_type type = {"finding chroma",  GROUP_CHROMA, false,         2,
                                    sizeof(tp_frames), chroma_span,  release_frames};
    const tp_frames *whole = document_chroma(doc);
    return whole ? whole : preview(doc, &type, view);
}

/* A pitch track has no level, so its voiced share stands in. */
static bool draw_outline(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    const tp_track *track = args->inputs[0];
    outline *out = result;
    const size_t each = track->count / OUTLINE_FRAMES + 1, count = tp_divide_up(track->count, each);
    const double step_s = track->step_s * (double)each;
    if (!tp_frames_create(track->start_s + (step_s - track->step_s) / 2, step_s, count, 1, &out->levels_db,
                          error))
        return false;
    for (size_t i = 0; i < count; i++) {
        const size_t end = tp_min_size((i + 1) * each, track->count);
        float power = 0;
        for (size_t frame = i * each; frame < end; frame++)
            power +=
                track->level_db ? expf(track->level_db[frame] * 0.23026F) : (float)(track->hz[frame] > 0);
        out->levels_db.values[i] = tp_power_to_db(power / (float)(end - i * each));
    }
    out->loudest_db = track->level_db ? track->level_db[tp_argmax(track->level_db, track->count)] : 0;
    return true;
}

const outline *document_outline(document *doc) {
    static const study_type type = {"finding levels", 0, false, 1, sizeof(outline), draw_outline,
                                    release_frames};
    return study_get(doc->options.studies, &type, (study_args){doc->recording, STUDY_INPUTS(raw_pitch(doc))});
}

static tp_frequency_axis axis_of(const recording *rec, const settings *set) {
    const bool logarithmic = set->values[SET_AXIS] == 0;
    const double nyquist_hz = rec->audio ? tp_audio_describe(rec->audio).rate_hz / 2.0 : INFINITY;
    const double high_hz = fmin(set->values[SET_TOP], nyquist_hz);
    return (tp_frequency_axis){logarithmic ? fmin(LOWEST_SHOWN_HZ, high_hz / 4) : 0, high_hz, logarithmic};
}

tp_frequency_axis document_frequency_axis(const document *doc) {
    return axis_of(doc->recording, &doc->settings);
}

static bool draw_tile(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    const double *place = args->data; /* the first column's centre, and the step */
    return tp_frames_create(place[0], place[1], TILE_COLUMNS, TILE_BANDS, result, error) &&
           tp_spectrogram_fill(study_audio(args), args->settings->values[SET_WINDOW] / 1000,
                               axis_of(args->recording, args->settings), run, result, error);
}

const tp_frames *document_spectrogram(document *doc, double step_s, size_t tile, bool peek) {
    static const study_type type = {"drawing",         GROUP_SPECTRUM, false,         128,
                                    sizeof(tp_frames), draw_tile,      release_frames};
    const double place[] = {((double)tile * TILE_COLUMNS + 0.5) * step_s, step_s};
    const void *part = is_whole(doc) ? NULL : document_sound(doc);
    const study_args args = {doc->recording, &doc->settings, &part, !is_whole(doc), STUDY_DATA(place)};
    if (peek)
        return study_peek(doc->options.studies, &type, args);
    if (!is_decoded(doc, place[0] + TILE_COLUMNS * step_s) && !document_sound(doc))
        return NULL;
    return study_get(doc->options.studies, &type, args);
}
