/* Recordings and labels named on the command line. */
#include "cli/cli.h"
#include "document/features.h"

const void *cli_need(invocation *call, const void *result) {
    if (!result)
        call->error = studies_missed(call->studies)->explanation;
    return result;
}

document *cli_open(invocation *call, const char *path) {
    const document_options options = {call->studies, &call->defaults, !call->no_cache, false, -1};
    document *doc = document_open(path, options, &call->error);
    if (!doc)
        return NULL;
    if (!TP_PUSH(call->documents, doc)) {
        document_close(doc);
        tp_error_set(&call->error, "out of memory");
        return NULL;
    }
    if (doc->sidecar_state != TP_SIDECAR_GOOD) { /* to go on would be to ignore the user's corrections */
        tp_error_set(&call->error, "%s: %s", path, doc->read_only.message);
        return NULL;
    }
    doc->overrides = call->overrides;
    document_settle(doc);
    if (!cli_need(call, document_loaded(doc)))
        return NULL;
    document_check_length(doc);
    if (doc->notice.message[0])
        cli_say("%s: %s", path, doc->notice.message);
    return doc;
}

bool cli_read_labels(invocation *call, const char *path, tp_labels *labels) {
    tp_error notice = {""};
    tp_read_options options = tp_read_defaults();
    options.encoding = cli_flag(call, "encoding");
    options.notice = &notice;
    if (!tp_labels_read(path, options, labels, &call->error))
        return false;
    if (notice.message[0])
        cli_say("%s: %s", path, notice.message);
    return true;
}

const tp_tier *cli_tier(invocation *call, const document *doc) {
    const char *path = cli_flag(call, "labels"), *name = cli_flag(call, "tier");
    if (path && !call->labels.count && !cli_read_labels(call, path, &call->labels))
        return NULL;
    const tp_labels *labels = path ? &call->labels : &doc->work.labels;
    const size_t tier = name ? tp_labels_find_tier(labels, name) : tp_labels_main_tier(labels);
    if (tier < labels->count && labels->tiers[tier].count)
        return &labels->tiers[tier];
    if (!path && doc->labels_fault.message[0])
        call->error = doc->labels_fault;
    else if (name)
        tp_error_set(&call->error, "%s: no labels in a tier called \"%s\"",
                     path ? path : doc->recording->path, name);
    else
        tp_error_set(&call->error, "%s: no labels%s", path ? path : doc->recording->path,
                     path ? "" : "; name a label file with --labels");
    return NULL;
}
