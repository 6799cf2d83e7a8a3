#include "cli/cli.h"
#include "io/formats/formats.h"
#include "io/formats/tabular.h"

/* A recording's labels are its sidecar's, or else those of a label file beside it. */
static const tp_labels *find_labels(invocation *call, const char *path) {
    if (tp_label_format_of(path))
        return cli_read_labels(call, path, &call->labels) ? &call->labels : NULL;
    document *doc = cli_open(call, path);
    if (!doc) {
        const tp_error as_recording = call->error;
        if (!call->documents.count && cli_read_labels(call, path, &call->labels) && call->labels.count)
            return &call->labels;
        call->error = as_recording;
        return NULL;
    }
    call->error = doc->labels_fault;
    doc->work.labels.duration_s = recording_duration_s(doc->recording);
    return doc->labels_fault.message[0] ? NULL : &doc->work.labels;
}

static bool run(invocation *call) {
    const tp_labels *all = find_labels(call, call->operands[0]);
    if (!all)
        return false;
    tp_labels chosen = *all;
    const char *name = cli_flag(call, "tier");
    if (name) {
        const size_t tier = tp_labels_find_tier(all, name);
        if (tier == TP_NONE)
            return tp_fail(&call->error, "%s: no tier called \"%s\"", call->operands[0], name);
        chosen.tiers += tier;
        chosen.count = 1;
    }
    if (call->output && tp_label_format_of(call->output)) {
        tp_error dropped = {""};
        if (!tp_labels_write(&chosen, call->output, &dropped, &call->error))
            return false;
        if (dropped.message[0])
            cli_say("%s: %s", call->output, dropped.message);
        return true;
    }
    tp_table *table = cli_table(call, NULL);
    if (table)
        tp_labels_tabulate(&chosen, table);
    return table != NULL;
}

const subcommand labels_command = {
    "labels", "FILE", "List or convert the labels of a recording or a label file", TP_LABEL_COLUMNS,
    1,        1,      {{"tier", "NAME", "this tier alone", NULL}, ENCODING_FLAG},  .run = run,
};
