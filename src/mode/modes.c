#include "mode/modes.h"

#include "base/assets.h"
#include "io/encoding.h"
#include "io/file.h"
#include "mode/raga.h"

#include <string.h>

static const double CLEAR_LEAD = 2; /* the first's score over the second's */

static bool parse_table(tp_modes *modes, char *text, tp_error *error) {
    for (char *at = text; (at = strstr(at, "\xC2\xA0"));) /* no-break spaces come with text from the web */
        at[0] = at[1] = ' ';
    if (modes->system != TP_SYSTEM_RAGA)
        return tp_modes_parse(text, &modes->theory, error);
    bool ok = tp_ragas_parse(text, &modes->ragas, error);
    for (size_t i = 0; ok && i < modes->ragas.count; i++) {
        const tp_raga *raga = &modes->ragas.items[i];
        tp_mode scale = {.name = raga->name};
        for (size_t k = 0; k < TP_SWARAS; k++)
            if ((tp_phrases_classes(&raga->aroha) | tp_phrases_classes(&raga->avaroha)) & 1U << k)
                scale.up.cents[scale.up.count++] = 100.0 * (double)k;
        scale.down = scale.up;
        ok = tp_modes_put(&modes->theory, &scale, error);
    }
    return ok;
}

static bool parse_model(tp_modes *modes, const tp_buffer *file, const char *system, tp_error *error) {
    return modes->system == TP_SYSTEM_RAGA
               ? tp_raga_training_parse(file->data, file->size, &modes->training, error)
               : tp_classifier_parse(file->data, file->size, system, &modes->model, error);
}

static bool add_table(tp_modes *modes, const char *path, tp_error *error) {
    tp_buffer text = {0};
    if (!path)
        tp_buffer_text(&text, tp_asset_named(tp_choice_at(TP_SYSTEM_TABLES, (int)modes->system).text).data);
    const bool ok =
        (path ? tp_text_read(path, tp_read_defaults(), &text, error) : tp_buffer_ok(&text, error)) &&
        (parse_table(modes, text.data, error) || tp_fail_in(error, "%s", path ? path : "built-in table"));
    tp_buffer_free(&text);
    return ok;
}

static bool load_model(tp_modes *modes, const char *path, tp_error *error) {
    const tp_word system = tp_choice_at(TP_SYSTEM_NAMES, (int)modes->system);
    if (!path) {
        const tp_asset built_in = tp_asset_named("makam.model");
        return modes->system != TP_SYSTEM_MAKAM ||
               tp_classifier_parse(built_in.data, built_in.size, system.text, &modes->model, error);
    }
    tp_buffer file = {0};
    const bool ok = tp_file_read(path, &file, error) &&
                    (parse_model(modes, &file, system.text, error) || tp_fail_in(error, "%s", path));
    tp_buffer_free(&file);
    return ok;
}

tp_modes *tp_modes_open(tp_mode_system system, const char *table_path, const char *model_path,
                        tp_error *error) {
    if (system > TP_SYSTEM_RAGA) {
        tp_error_set(error, "there is no such system of modes");
        return NULL;
    }
    tp_modes *modes = tp_alloc(1, sizeof *modes, error);
    if (!modes)
        return NULL;
    modes->system = system;
    if (add_table(modes, NULL, error) && (!table_path || add_table(modes, table_path, error)) &&
        load_model(modes, model_path, error))
        return modes;
    tp_modes_close(modes);
    return NULL;
}

void tp_modes_close(tp_modes *modes) {
    if (!modes)
        return;
    free(modes->theory.items);
    tp_classifier_free(&modes->model);
    free(modes->ragas.items);
    free(modes->training.names);
    tp_frames_free(&modes->training.counts);
    free(modes);
}

tp_mode_options tp_mode_defaults(void) {
    return (tp_mode_options){.tonic_method = TP_TONIC_BOTH, .method = TP_MODE_BEST};
}

bool tp_matches_add(tp_match_list *matches, const tp_word *name, double tonic_hz, double score, bool learned,
                    tp_error *error) {
    tp_mode_match match = {"", tonic_hz, score, learned};
    memcpy(match.name, name->text, sizeof match.name);
    return TP_PUSH(*matches, match) || tp_fail_memory(error);
}

static int by_score(const void *left, const void *right) {
    const tp_mode_match *a = left, *b = right;
    return a->score != b->score ? (a->score < b->score) - (a->score > b->score) : strcmp(a->name, b->name);
}

bool tp_modes_rank(const tp_modes *modes, const tp_track *track, tp_mode_options options,
                   tp_mode_ranking *ranking, tp_error *error) {
    *ranking = (tp_mode_ranking){0};
    if (!(options.tonic_hz == 0 || (options.tonic_hz >= 10 && options.tonic_hz <= 20000)))
        return tp_fail(error, "the tonic must be from 10 to 20000 Hz");
    if (options.method == TP_MODE_TANSEN && modes->system != TP_SYSTEM_RAGA)
        return tp_fail(error, "the method tansen is for ragas");
    tp_match_list matches = {0};
    if (!(modes->system == TP_SYSTEM_RAGA ? tp_ragas_recognise : tp_modes_recognise)(modes, track, options,
                                                                                     &matches, error)) {
        free(matches.items);
        return false;
    }
    qsort(matches.items, matches.count, sizeof *matches.items, by_score);
    *ranking =
        (tp_mode_ranking){matches.items, matches.count,
                          matches.count > 1 && matches.items[0].score < CLEAR_LEAD * matches.items[1].score};
    return true;
}

void tp_mode_ranking_free(tp_mode_ranking *ranking) {
    free(ranking->items);
    *ranking = (tp_mode_ranking){0};
}
