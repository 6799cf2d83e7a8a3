#include "ui/export.h"

#include "document/tiers.h"
#include "io/formats/formats.h"
#include "ui/command.h"

#include <string.h>

typedef struct {
    const char *kind, *path;
    tp_error dropped;
} request;

static bool export_labels(app *a, request *r, tp_error *error) {
    const tab *t = app_tab(a);
    const tp_label_format *named = tp_label_format_named(r->kind);
    const tp_labels labels =
        document_labels(t->doc, named || strcmp(r->kind, "tier") == 0 ? t->tier : TP_NONE);
    return named ? tp_labels_write_as(&labels, named, r->path, &r->dropped, error)
                 : tp_labels_write(&labels, r->path, &r->dropped, error);
}

static bool export_scale(app *a, request *r, tp_error *error) {
    const tp_scale *scale = command_need(a, document_scale(app_tab(a)->doc), error);
    return scale && tp_scale_write(scale, r->path, error);
}

/* The first row stands for every extension that no other claims. */
static const struct {
    const char *kinds, *extensions;
    bool (*write)(app *a, request *r, tp_error *error);
} exporters[] = {
    {"labels|tier|sv-csv|htk", "", export_labels},
    {"scale", ".scl", export_scale},
};

static size_t choose_exporter(const request *r) {
    const char *extension = strrchr(tp_path_name(r->path), '.');
    for (size_t i = 0; i < TP_COUNT(exporters); i++)
        if (*r->kind ? tp_choice_index(exporters[i].kinds, r->kind) >= 0
                     : extension && tp_choice_index(exporters[i].extensions, extension) >= 0)
            return i;
    return 0;
}

bool export_command(app *a, char *rest, tp_error *error) {
    tp_word first;
    snprintf(first.text, sizeof first.text, "%.*s", (int)strcspn(rest, " "), rest);
    request r = {.kind = strchr(rest, ' ') && tp_choice_index(EXPORT_KINDS, first.text) >= 0
                             ? tp_next_word(&rest)
                             : ""};
    rest = tp_trim(rest);
    const bool replace = *rest == '!';
    tp_buffer path = {0};
    bool ok = take_path(rest + replace, &path, error) &&
              document_may_write(app_tab(a)->doc, r.path = path.data, error) &&
              (replace || !tp_file_exists(r.path) ||
               tp_fail(error, "%s exists; put ! before the name to replace it", r.path));
    ok = ok && exporters[choose_exporter(&r)].write(a, &r, error);
    if (ok)
        (r.dropped.message[0] ? app_warn : app_say)(a, "wrote %s%s%s", r.path,
                                                    r.dropped.message[0] ? ": " : "", r.dropped.message);
    tp_buffer_free(&path);
    return ok;
}
