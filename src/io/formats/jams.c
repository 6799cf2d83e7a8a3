/* JAMS (Humphrey et al. 2014). Each annotation is a tier, named in its sandbox or else after its namespace.
 */
#include "base/text.h"
#include "io/formats/formats.h"
#include "io/json.h"

#include <math.h>
#include <string.h>

/* Observations are a list of records or, for dense data, a record of lists. */
static const json_t *field_of(const json_t *data, size_t index, const char *key) {
    return json_is_array(data) ? json_object_get(json_array_get(data, index), key)
                               : json_array_get(json_object_get(data, key), index);
}

static bool read_observation(const json_t *data, size_t index, tp_labels *labels, tp_error *error) {
    const json_t *time = field_of(data, index, "time"), *length = field_of(data, index, "duration"),
                 *value = field_of(data, index, "value");
    if (!json_is_number(time) || (length && !json_is_number(length) && !json_is_null(length)))
        return tp_fail(error, "its time and duration must be numbers");
    tp_buffer text = {0};
    if (json_is_string(value))
        tp_buffer_text(&text, json_string_value(value));
    else if (value && !json_is_null(value) && !(json_is_array(value) && !json_array_size(value)))
        tp_json_write(&text, value);
    const bool ok = tp_buffer_ok(&text, error) &&
                    tp_labels_append(labels, labels->count - 1,
                                     tp_span_lasting(json_number_value(time), json_number_value(length)),
                                     tp_buffer_string(&text), error);
    tp_buffer_free(&text);
    return ok;
}

static bool read_annotation(const json_t *annotation, tp_labels *labels, tp_error *error) {
    const json_t *data = json_object_get(annotation, "data");
    if (!json_is_array(data) && !json_is_array(json_object_get(data, "time")))
        return tp_fail(error, "it has no \"data\"");
    const char *name = tp_json_text(json_object_get(annotation, "sandbox"), "tier",
                                    tp_json_text(annotation, "namespace", TP_DEFAULT_TIER));
    if (!tp_labels_add_tier(labels, name, false, error))
        return false;
    for (size_t i = 0; i < json_array_size(json_is_array(data) ? data : json_object_get(data, "time")); i++)
        if (!read_observation(data, i, labels, error))
            return tp_fail_in(error, "observation %zu", i + 1);
    return true;
}

static bool recognise(const char *text) {
    return *tp_skip_space(text) == '{' && strstr(text, "\"annotations\"") &&
           strstr(text, "\"file_metadata\"");
}

static bool read_file(char *text, tp_labels *labels, tp_error *notice, tp_error *error) {
    (void)notice;
    json_t *root = tp_json_parse(text, true, error);
    const json_t *annotations = json_object_get(root, "annotations");
    bool ok = root && (json_is_array(annotations) ||
                       tp_fail(error, "line 1: not JAMS: it has no list of \"annotations\""));
    for (size_t i = 0; ok && i < json_array_size(annotations); i++)
        ok = read_annotation(json_array_get(annotations, i), labels, error) ||
             tp_fail_in(error, "annotation %zu", i + 1);
    labels->duration_s = tp_json_number(json_object_get(root, "file_metadata"), "duration", 0);
    tp_labels_infer_points(labels);
    json_decref(root);
    return ok;
}

static void write_file(const tp_labels *labels, tp_buffer *out) {
    tp_buffer_text(out, "{\n  \"file_metadata\": {\"jams_version\": \"0.3.4\", \"duration\": ");
    tp_buffer_exact(out, tp_labels_end_s(labels));
    tp_buffer_text(out, "},\n  \"sandbox\": {},\n  \"annotations\": [");
    for (size_t index = 0; index < labels->count; index++) {
        const tp_tier *tier = &labels->tiers[index];
        tp_buffer_format(
            out,
            "%s\n    {\"namespace\": \"%s\", \"annotation_metadata\": {\"annotation_tools\": \"Tropos\"}, "
            "\"sandbox\": {\"tier\": ",
            index ? "," : "", tier->points ? "tag_open" : "segment_open");
        tp_buffer_json(out, tier->name);
        tp_buffer_text(out, "}, \"data\": [");
        for (size_t i = 0; i < tier->count; i++) {
            tp_buffer_text(out, i ? ",\n      {\"time\": " : "\n      {\"time\": ");
            tp_buffer_exact(out, tier->items[i].span.start_s);
            tp_buffer_text(out, ", \"duration\": ");
            tp_buffer_exact(out, round(tp_span_length(tier->items[i].span) * 1e9) / 1e9);
            tp_buffer_text(out, ", \"confidence\": null, \"value\": ");
            tp_buffer_json(out, tier->items[i].text);
            tp_buffer_char(out, '}');
        }
        tp_buffer_text(out, "\n    ]}");
    }
    tp_buffer_text(out, "\n  ]\n}\n");
}

const tp_label_format tp_jams_format = {"jams", ".jams", 0, recognise, read_file, write_file};
