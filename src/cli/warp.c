#include "cli/cli.h"

static void add_cell(tp_table *table, const tp_contour *const *pair, const tp_frames *costs, tp_cell at,
                     bool on_path) {
    tp_table_number(table, pair[0]->span.start_s + pair[0]->times_s[at.row], 3);
    tp_table_number(table, pair[1]->span.start_s + pair[1]->times_s[at.column], 3);
    tp_table_number(table, tp_frame(costs, at.row)[at.column], 3);
    tp_table_count(table, on_path);
}

static bool run(invocation *call) {
    tier_source source;
    size_t a, b;
    if (!cli_open_segments(call, &source) || !cli_segment_number(call, call->operands[1], source.tier, &a) ||
        !cli_segment_number(call, call->operands[2], source.tier, &b))
        return false;
    tp_contours *const *contours = study_contours(&source, 1);
    const warp_picture *picture = cli_need(call, study_warp(call->studies, contours, a, b));
    tp_table *table = picture ? cli_table(call, NULL) : NULL;
    if (!table)
        return false;
    const tp_contour *const pair[] = {&(*contours)->items[a], &(*contours)->items[b]};
    size_t step = 0;
    for (tp_cell at = {0, 0}; at.row < picture->costs.count; at = at.column + 1 < picture->costs.width
                                                                      ? (tp_cell){at.row, at.column + 1}
                                                                      : (tp_cell){at.row + 1, 0}) {
        const bool on_path = step < picture->path.count && picture->path.items[step].row == at.row &&
                             picture->path.items[step].column == at.column;
        step += on_path;
        if (on_path || cli_flag(call, "matrix"))
            add_cell(table, pair, &picture->costs, at, on_path);
    }
    return true;
}

const subcommand warp_command = {
    "warp",
    "FILE A B",
    "Give the warping path between two segments, by their numbers",
    "time_a,time_b,cost,on_path",
    3,
    3,
    {{"matrix", NULL, "every cell, not the path alone", NULL}, LABELS_FLAGS, DISTANCE_FLAGS, PITCH_FLAGS},
    .run = run,
};
