#include "ui/command.h"

static const double AROUND_A_POINT_S = 0.5;

static bool play(app *a, char *rest, tp_error *error) {
    (void)rest;
    (void)error;
    if (a->transport.playing)
        transport_stop(a);
    else
        transport_play(a);
    return true;
}

static bool stop(app *a, char *rest, tp_error *error) {
    (void)rest;
    (void)error;
    transport_stop(a);
    return true;
}

static bool play_selection(app *a, char *rest, tp_error *error) {
    (void)rest;
    (void)error;
    tp_span span = tab_view(app_tab(a));
    if (tab_target(app_tab(a), &span) && tp_span_length(span) == 0)
        span = (tp_span){span.start_s - AROUND_A_POINT_S, span.end_s + AROUND_A_POINT_S};
    transport_play_span(a, span);
    return true;
}

static bool loop(app *a, char *rest, tp_error *error) {
    int on = !app_is_on(a, SET_LOOP);
    if (!take_choice(&rest, "off|on", &on, error))
        return false;
    a->settings.values[SET_LOOP] = on;
    app_settle(a);
    if (on && a->transport.playing && a->transport.whole)
        transport_play(a);
    return true;
}

static const command commands[] = {
    {"play", "", "Play from the cursor, or pause", play},
    {"play-selection", "", "Play the selection, or else the segment, or else the page", play_selection},
    {"stop", "", "Stop the sound", stop},
    {"loop", "[off|on]", "Repeat the selection or the segment", loop},
    {0},
};

const command_group listening_commands = {"Listening", commands};
