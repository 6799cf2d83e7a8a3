#include "document/recording.h"

#include "base/array.h"
#include "base/parallel.h"
#include "pitch/track.h"

#include <stdatomic.h>
#include <string.h>
#include <unistd.h>

recording *recording_open(const char *path, bool cached, tp_error *error) {
    static atomic_uint_fast64_t opened;
    recording *rec = tp_alloc(1, sizeof *rec, error);
    if (!rec)
        return NULL;
    *rec = (recording){
        .path = tp_duplicate(path, strlen(path) + 1, 1, error), .cached = cached, .serial = ++opened};
    if (rec->path && (tp_track_is_named(path) ? tp_track_read(path, tp_read_defaults(), &rec->track, error)
                                              : (rec->audio = tp_audio_begin(path, error)) != NULL))
        return rec;
    recording_close(rec);
    return NULL;
}

static bool decode(recording *rec, const tp_run *run, tp_error *error) {
    const digest key = digest_add(rec->contents, "decoded 1", 9);
    int descriptor = rec->cached ? cache_open(key) : -1;
    bool ok = descriptor >= 0 && tp_audio_adopt(rec->audio, descriptor);
    if (descriptor >= 0)
        close(descriptor);
    tp_draft draft;
    if (!ok && rec->cached && cache_begin(key, &draft)) {
        ok = tp_audio_decode(rec->audio, fileno(draft.stream), run, error);
        if (ok)
            cache_commit(&draft);
        else
            tp_draft_discard(&draft);
    } else if (!ok && (descriptor = tp_file_scratch(error)) >= 0) {
        ok = tp_audio_decode(rec->audio, descriptor, run, error);
        close(descriptor);
    }
    return ok;
}

bool recording_load(recording *rec, const tp_run *run, tp_error *error) {
    if (!rec->audio)
        return true;
    const double identifying = tp_audio_needs_decoding(rec->audio) ? 0.02 : 1; /* of the work */
    tp_run_part part;
    if (rec->cached &&
        !cache_identify(rec->path, tp_run_narrow(&part, run, 0, identifying), &rec->contents, error))
        return false;
    return !tp_audio_needs_decoding(rec->audio) ||
           decode(rec, tp_run_narrow(&part, run, identifying, 1), error);
}

double recording_duration_s(const recording *rec) {
    return rec->audio ? tp_audio_describe(rec->audio).duration_s : tp_track_span(&rec->track).end_s;
}

void recording_close(recording *rec) {
    if (!rec)
        return;
    tp_audio_close(rec->audio);
    tp_track_free(&rec->track);
    free(rec->path);
    free(rec);
}
