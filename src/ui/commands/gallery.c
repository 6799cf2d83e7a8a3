#include "ui/command.h"

static bool similar(app *a, char *rest, tp_error *error) {
    (void)rest;
    tab *t = app_tab(a);
    if (a->transport.whole)
        transport_stop(a);
    app_show_view(a, &gallery_view);
    const size_t label = tab_segment(t);
    if (label == TP_NONE)
        return tp_fail(error, "there is no segment to compare with");
    a->gallery.order = ORDER_SIMILARITY;
    a->gallery.query = (segment_ref){a->current, tab_tier(t)->items[label].span};
    a->gallery.top_row = 0;
    return true;
}

static bool sort(app *a, char *rest, tp_error *error) {
    int order = ORDER_TIME;
    if (!take_choice(&rest, GALLERY_ORDERS, &order, error))
        return false;
    if (order == ORDER_SIMILARITY)
        return similar(a, rest, error);
    a->gallery.order = (gallery_order)order;
    app_show_view(a, &gallery_view);
    return true;
}

static const command commands[] = {
    {"similar", "", "Sort the gallery by likeness to this segment", similar},
    {"sort", "[" GALLERY_ORDERS "]", "Put the gallery in an order", sort},
    {0},
};

const command_group gallery_commands = {"Gallery", commands};
