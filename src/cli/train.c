#include "cli/cli.h"
#include "document/training.h"
#include "mode/modes.h"

static bool run(invocation *call) {
    const int kind = tp_choice_index(TP_SYSTEM_NAMES, call->operands[0]);
    if (kind < 0 || !call->output)
        return cli_fail_usage(call, "train needs one of " TP_SYSTEM_NAMES ", an index, and -o MODEL");
    if (tp_file_same(call->output, call->operands[1]))
        return cli_fail_usage(call, "%s is the index; name another file for the model", call->output);
    collection files = {0};
    tp_buffer model = {0};
    const collection_walk walk = {
        .defaults = &call->defaults, .overrides = &call->overrides, .cached = !call->no_cache};
    bool ok = tp_index_read(call->operands[1], tp_read_defaults(), &files.index, &call->error) &&
              train_modes((tp_mode_system)kind, &files, walk, &call->run, &model, &call->error) &&
              tp_file_write(call->output, &model, &call->error);
    ok = cli_report_faults(call, &files, ok);
    tp_buffer_free(&model);
    collection_free(&files);
    return ok;
}

const subcommand train_command = {
    "train",
    TP_SYSTEM_NAMES " INDEX",
    "Learn a model from a collection, into -o MODEL",
    NULL,
    2,
    2,
    {PITCH_FLAGS},
    .run = run,
};
