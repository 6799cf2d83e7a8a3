#include "cli/cli.h"
#include "document/features.h"
#include "pitch/track.h"

static bool run(invocation *call) {
    document *doc = cli_open(call, call->operands[0]);
    const tp_track *track = doc ? cli_need(call, document_pitch(doc)) : NULL;
    tp_table *table = track ? cli_table(call, NULL) : NULL;
    if (!table)
        return false;
    const int time_decimals = doc->recording->audio ? 2 : 6;
    for (size_t i = 0; i < track->count; i++) {
        tp_table_number(table, tp_track_time(track, i), time_decimals);
        tp_table_number(table, track->hz[i], track->hz[i] > 0 ? 3 : 0);
        tp_table_number(table, track->confidence[i], 3);
    }
    return true;
}

const subcommand f0_command = {
    "f0",
    "FILE",
    "Track the pitch every 10 ms; 0 Hz is unvoiced",
    "time,hz,confidence",
    1,
    1,
    {{"method", .setting = "tracker"}, SETTING_FLAG("fmin"), SETTING_FLAG("fmax"), SETTING_FLAG("silence")},
    .run = run,
};
