#include "play/listener.h"

#include "base/array.h"
#include "base/clock.h"

#include <opus.h>
#include <poll.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { TICK_MS = 5 };

static const double REPORT_EVERY_S = 0.25;

struct guest {
    const listener_options *options;
    wire wire;
    OpusDecoder *decoder;
    output *out; /* NULL until the hello */
    bool active;
    uint32_t run;
    double reported_s;
    bool reported_sound; /* in this run */
    size_t queued, played;
    float queue[LISTENER_QUEUE_BLOCKS][OUTPUT_BLOCK * OUTPUT_CHANNELS];
};

guest *guest_create(int descriptor, const listener_options *options) {
    guest *g = tp_alloc(1, sizeof *g, NULL);
    if (!g) {
        close(descriptor);
        return NULL;
    }
    g->options = options;
    g->wire = wire_over(descriptor);
    if ((g->decoder = opus_decoder_create(OUTPUT_RATE_HZ, OUTPUT_CHANNELS, &(int){0})))
        return g;
    guest_free(g);
    return NULL;
}

void guest_free(guest *g) {
    if (g->out)
        g->out->operations->close(g->out);
    wire_close(&g->wire);
    opus_decoder_destroy(g->decoder);
    free(g);
}

static void report_clock(guest *g) {
    const double now_s = tp_now_s(), heard = g->out->operations->heard(g->out, now_s);
    if (now_s - g->reported_s < REPORT_EVERY_S && (g->reported_sound || heard <= 0))
        return;
    wire_put_numbers(&g->wire, WIRE_CLOCK, "488",
                     (const uint64_t[]){g->run, (uint64_t)(now_s * 1e6), (uint64_t)heard});
    g->reported_s = now_s;
    g->reported_sound = heard >= 1;
}

static bool take_packet(guest *g, tp_bytes body, tp_error *error) {
    if (g->queued - g->played == LISTENER_QUEUE_BLOCKS)
        return tp_fail(error, "the sender has run too far ahead");
    float *block = g->queue[g->queued++ % LISTENER_QUEUE_BLOCKS];
    if (opus_decode_float(g->decoder, body.at, (opus_int32)body.left, block, OUTPUT_BLOCK, 0) != OUTPUT_BLOCK)
        return tp_fail(error, "a packet that is not 20 ms of Opus");
    for (size_t i = 0; i < OUTPUT_BLOCK * OUTPUT_CHANNELS; i++)
        block[i] = block[i] > -1 ? (block[i] < 1 ? block[i] : 1) : -1;
    return g->active = true;
}

/* A type that this version does not know is passed over, so that later ones can add some. */
static bool take_message(guest *g, wire_type type, tp_bytes body, tp_error *error) {
    if (!g->out) {
        if (g->options->say)
            g->options->say("a Tropos has connected");
        return (g->out = g->options->open_output(g->options->device, error)) != NULL;
    }
    if (type == WIRE_PING)
        wire_put_numbers(&g->wire, WIRE_PONG, "88",
                         (const uint64_t[]){tp_bytes_big(&body, 8), wire_clock_us()});
    if (type == WIRE_FLUSH) {
        g->run = (uint32_t)tp_bytes_big(&body, 4);
        g->queued = g->played = 0;
        g->reported_s = 0;
        g->out->operations->flush(g->out);
        opus_decoder_ctl(g->decoder, OPUS_RESET_STATE);
        report_clock(g);
    }
    if (type == WIRE_REST) {
        g->active = false;
        g->queued = g->played = 0;
        g->out->operations->rest(g->out);
    }
    return type != WIRE_PACKET || take_packet(g, body, error);
}

bool guest_serve(guest *g, tp_error *error) {
    const bool greeted_before = g->wire.greeted;
    wire_type type;
    tp_bytes body;
    bool ok = wire_receive(&g->wire, error);
    tp_buffer_truncate(&g->wire.out, greeted_before ? g->wire.out.size : 0);
    if (!greeted_before) /* queued first, and sent once the sender's own has been judged */
        wire_put_hello(&g->wire);
    while (ok && (ok = wire_next(&g->wire, &type, &body, error)) && type)
        ok = take_message(g, type, body, error);
    while (ok && g->played < g->queued && g->out->operations->wants(g->out))
        g->out->operations->write(g->out, g->queue[g->played++ % LISTENER_QUEUE_BLOCKS]);
    if (ok && g->active && (ok = g->out->operations->tend(g->out, error)))
        report_clock(g);
    if (ok)
        return !g->wire.greeted || wire_send(&g->wire, error);
    wire_put(&g->wire, WIRE_FAULT, error->message, strlen(error->message));
    wire_send(&g->wire, NULL);
    return false;
}

/* Returns how many are left. */
static size_t serve_all(guest **guests, size_t count, const listener_options *options) {
    for (size_t i = count; i--;) {
        tp_error cause;
        const bool spoke = guests[i]->wire.in.size > 0 || guests[i]->wire.greeted;
        if (guest_serve(guests[i], &cause))
            continue;
        if (options->say && (spoke || guests[i]->wire.in.size))
            options->say(cause.message);
        guest_free(guests[i]);
        guests[i] = guests[--count];
    }
    return count;
}

size_t listener_run(int socket, int stop, const listener_options *options) {
    guest *guests[MOST_GUESTS];
    size_t count = 0, visits = 0;
    for (bool stopping = false; !stopping;) {
        struct pollfd watched[2 + MOST_GUESTS] = {{stop, POLLIN, 0},
                                                  {count < MOST_GUESTS ? socket : -1, POLLIN, 0}};
        bool active = false;
        for (size_t i = 0; i < count; i++) {
            watched[2 + i] = (struct pollfd){guests[i]->wire.descriptor, POLLIN, 0};
            active = active || guests[i]->active;
        }
        poll(watched, (nfds_t)(2 + count), active ? TICK_MS : -1);
        stopping = watched[0].revents != 0;
        const int descriptor = watched[1].revents ? accept(socket, NULL, NULL) : -1;
        if (descriptor >= 0 && (guests[count] = guest_create(descriptor, options))) {
            count++;
            visits++;
        }
        count = serve_all(guests, count, options);
    }
    while (count)
        guest_free(guests[--count]);
    return visits;
}
