#include "document/chords.h"

#include "base/array.h"

bool document_tuning(document *doc, double *cents) {
    const double *estimate = document_tuning_cents(doc), set = doc->settings.values[SET_TUNING];
    *cents = set != SETTING_AUTO || !estimate ? set : *estimate;
    return estimate != NULL;
}

static bool compute_chroma(const study_args *args, tp_frames *frames, const tp_run *run, tp_error *error) {
    return tp_chord_chroma(study_audio(args), *(const double *)args->data, run, frames, error);
}

static bool find_chroma(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    return cached_frames(args, "chord chroma 1", compute_chroma, result, run, error);
}

const tp_frames *document_chord_chroma(document *doc, double tuning_cents) {
    static const study_type type = {"finding chords",  GROUP_PART,  true,          4,
                                    sizeof(tp_frames), find_chroma, release_frames};
    return study_get(doc->options.studies, &type,
                     (study_args){doc->recording, &doc->settings, STUDY_INPUTS(document_sound(doc)),
                                  STUDY_DATA(tuning_cents)});
}

tp_chord_options chord_options_of(const settings *set) {
    return (tp_chord_options){(tp_chord_method)set->values[SET_CHORD_METHOD],
                              (tp_chord_set)set->values[SET_CHORD_SET], set->values[SET_DECAY],
                              set->values[SET_PREFILTER], set->values[SET_STAY]};
}

static bool find_chords(const study_args *args, void *result, const tp_run *run, tp_error *error) {
    (void)run;
    found_chords *found = result;
    const tp_chord_options options = chord_options_of(args->settings);
    return tp_chords_score(args->inputs[0], options, &found->scores, error) &&
           (found->chords = tp_alloc(found->scores.count, 1, error)) &&
           tp_chords_decode(&found->scores, options, found->chords, error) &&
           tp_chords_label(&found->scores, found->chords, recording_duration_s(args->recording),
                           &found->labels, error);
}

static void release_chords(void *result) {
    found_chords *found = result;
    tp_frames_free(&found->scores);
    free(found->chords);
    tp_labels_free(&found->labels);
}

const found_chords *document_chords(document *doc) {
    static const study_type type = {"finding chords",     GROUP_CHORDS, false,         2,
                                    sizeof(found_chords), find_chords,  release_chords};
    double tuning_cents;
    const tp_frames *chroma =
        document_tuning(doc, &tuning_cents) ? document_chord_chroma(doc, tuning_cents) : NULL;
    return study_get(doc->options.studies, &type,
                     (study_args){doc->recording, &doc->settings, STUDY_INPUTS(chroma)});
}
