#include "document/corrections.h"

#include "base/numbers.h"
#include "pitch/track.h"

enum { START, END, STEP, COUNT, HEADER };

static const double LOWEST_HZ = 8.2, HIGHEST_HZ = 20000;

tp_span correction_span(const json_t *correction) {
    return (tp_span){tp_json_number(correction, "start", 0), tp_json_number(correction, "end", 0)};
}

void corrections_pack(const json_t *list, tp_buffer *packed) {
    tp_buffer_truncate(packed, 0);
    for (size_t i = 0; i < json_array_size(list); i++) {
        const json_t *correction = json_array_get(list, i), *pitches = json_object_get(correction, "hz");
        const tp_span span = correction_span(correction);
        const double header[HEADER] = {span.start_s, span.end_s,
                                       fmax(tp_json_number(correction, "step", 0.01), 1e-6),
                                       (double)json_array_size(pitches)};
        tp_buffer_bytes(packed, header, sizeof header);
        for (size_t k = 0; k < json_array_size(pitches); k++) {
            const double hz = json_number_value(json_array_get(pitches, k));
            tp_buffer_bytes(packed, &(double){hz >= LOWEST_HZ && hz <= HIGHEST_HZ ? hz : 0}, sizeof hz);
        }
    }
    if (packed->failed)
        tp_buffer_free(packed);
}

void corrections_apply(const void *packed, size_t size, tp_track *track) {
    const double *end = (const double *)packed + size / sizeof(double);
    for (const double *at = packed; at < end; at += HEADER + (size_t)at[COUNT]) {
        const tp_range range = tp_track_range(track, (tp_span){at[START], at[END]});
        const size_t count = (size_t)at[COUNT];
        for (size_t i = range.first; i < range.end; i++) {
            const double place = (tp_track_time(track, i) - at[START]) / at[STEP] + 0.5;
            track->hz[i] = count ? (float)at[HEADER + tp_index(place, count - 1)] : 0;
            track->confidence[i] = track->hz[i] > 0 ? 1.0F : 0.0F;
        }
    }
}

bool edit_correct(document *doc, tp_span span, const tp_track *track, double ratio, tp_error *error) {
    const tp_range range = track ? tp_track_range(track, span) : (tp_range){0, 0};
    if (track && !tp_track_is_voiced(track, span))
        return tp_fail(error, "there is no pitch there; :retrack LOW HIGH looks harder");
    if (track) /* on the frames, a hair before the first so that rounding cannot lose it */
        span = (tp_span){floor(tp_track_time(track, range.first) * 1e6 + 1e-3) / 1e6,
                         tp_track_time(track, range.end) - track->step_s / 2};
    json_t *correction = json_pack("{so so}", "start", tp_json_rounded(span.start_s, 6), "end",
                                   tp_json_rounded(span.end_s, 6));
    json_t *pitches = track ? json_array() : NULL;
    bool ok = correction &&
              (!track || (json_object_set_new(correction, "step", tp_json_rounded(track->step_s, 9)) == 0 &&
                          json_object_set(correction, "hz", pitches) == 0));
    tp_error_set(error, "out of memory");
    for (size_t i = range.first; ok && i < range.end; i++) {
        const double hz = track->hz[i] * ratio;
        ok = (hz == 0 || (hz >= LOWEST_HZ && hz <= HIGHEST_HZ) ||
              tp_fail(error, "that would be beyond hearing")) &&
             json_array_append_new(pitches, tp_json_rounded(hz, 2)) == 0;
    }
    json_decref(pitches);
    if (!ok)
        json_decref(correction);
    return ok && document_add_to_field(doc, CORRECTIONS_FIELD, correction, "correction", error);
}

bool edit_uncorrect(document *doc, tp_span span, size_t *removed, tp_error *error) {
    const json_t *list = document_field(doc, CORRECTIONS_FIELD);
    json_t *kept = json_array();
    for (size_t i = 0; i < json_array_size(list); i++) {
        const tp_span own = correction_span(json_array_get(list, i));
        if ((own.end_s <= span.start_s || own.start_s >= span.end_s) &&
            json_array_append(kept, json_array_get(list, i)) != 0) {
            json_decref(kept);
            return tp_fail_memory(error);
        }
    }
    *removed = json_array_size(list) - json_array_size(kept);
    if (!*removed)
        json_decref(kept);
    return !*removed || document_set_field(doc, CORRECTIONS_FIELD, kept, "reset", error);
}
