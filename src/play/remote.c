/* The sending end of the stream. */
#include "play/remote.h"

#include "base/array.h"
#include "base/clock.h"
#include "base/numbers.h"
#include "play/wire.h"

#include <opus.h>
#include <poll.h>

enum { BITS_A_SECOND = 64000, PINGS_KEPT = 16, RUNS_IN_FLIGHT = 3, BATCH_BYTES = 600 };

/* A run starts with a small cushion, which grows to a second: enough to ride out a page of the screen on the
 * same link, while seeking and the bit rate stay light. */
static const double FIRST_CUSHION_S = 0.24, CUSHION_S = 1, FILLING_SPEED = 1.25;
static const double PING_EVERY_S = 0.5, FIRST_PINGS_EVERY_S = 0.1, HELLO_WAIT_S = 10, SILENT_LINK_S = 12;

typedef struct {
    double round_trip_s;
    double offset_s; /* the listener's clock less ours */
} ping;

typedef struct {
    output base;
    wire wire;
    OpusEncoder *encoder;
    opus_int32 codec_delay;

    uint32_t run, run_confirmed;
    double written, run_started_s;
    double reported, reported_at_s; /* frames heard, by the listener's clock */

    ping pings[PINGS_KEPT];
    size_t ping_count;
    double pinged_s, last_word_s;
    bool resting;
} remote;

/* The quickest round trip was the least delayed either way, so its halves are the most nearly equal. */
static void take_pong(remote *self, tp_bytes body) {
    const double sent_s = (double)tp_bytes_big(&body, 8) / 1e6,
                 theirs_s = (double)tp_bytes_big(&body, 8) / 1e6;
    const double now_s = tp_now_s();
    self->pings[self->ping_count++ % PINGS_KEPT] =
        (ping){tp_clamp(now_s - sent_s, 0, SILENT_LINK_S), theirs_s - (sent_s + now_s) / 2};
}

static ping quickest_ping(const remote *self) {
    ping best = self->pings[0];
    for (size_t i = 1; i < tp_min_size(self->ping_count, PINGS_KEPT); i++)
        best = self->pings[i].round_trip_s < best.round_trip_s ? self->pings[i] : best;
    return best;
}

/* A key or a frame takes the usual time, not the quickest. */
static double usual_lag_s(const remote *self) {
    const size_t count = tp_min_size(self->ping_count, PINGS_KEPT);
    double trips_s[PINGS_KEPT] = {0};
    for (size_t i = 0; i < count; i++)
        trips_s[i] = self->pings[i].round_trip_s;
    tp_sort_doubles(trips_s, count);
    return trips_s[tp_less(count, 1) / 2] / 2;
}

static bool take_messages(remote *self, tp_error *error) {
    wire_type type;
    tp_bytes body;
    bool ok = wire_receive(&self->wire, error);
    while (ok && (ok = wire_next(&self->wire, &type, &body, error)) && type) {
        self->last_word_s = tp_now_s();
        if (type == WIRE_PONG)
            take_pong(self, body);
        if (type == WIRE_CLOCK && (self->run_confirmed = (uint32_t)tp_bytes_big(&body, 4)) == self->run) {
            self->reported_at_s = (double)tp_bytes_big(&body, 8) / 1e6;
            self->reported = (double)tp_bytes_big(&body, 8);
        }
        if (type == WIRE_FAULT)
            ok = tp_fail(error, "%.*s", (int)tp_min_size(body.left, 200), (const char *)body.at);
    }
    self->base.lag_s = usual_lag_s(self);
    return ok;
}

static void send_ping(remote *self) {
    wire_put_numbers(&self->wire, WIRE_PING, "8", (const uint64_t[]){wire_clock_us()});
    self->pinged_s = tp_now_s();
}

static bool tend(output *out, tp_error *error) {
    remote *self = (remote *)out;
    const double now_s = tp_now_s();
    self->last_word_s = self->resting ? now_s : self->last_word_s;
    self->resting = false;
    const bool ping_due =
        now_s - self->pinged_s > (self->ping_count < PINGS_KEPT / 2 ? FIRST_PINGS_EVERY_S : PING_EVERY_S);
    if (ping_due)
        send_ping(self);
    /* Once the cushion is there, packets go a few at a time, since SSH and TCP add 100 bytes to each write.
     */
    const bool holding = !ping_due && self->wire.out.size < BATCH_BYTES && self->reported > 0;
    const bool ok = take_messages(self, error) && (holding || wire_send(&self->wire, error)) &&
                    (now_s - self->last_word_s < SILENT_LINK_S || tp_fail(error, "the link has gone silent"));
    return ok || tp_fail_in(error, "no sound at the listener");
}

static double heard(output *out, double at_s) {
    const remote *self = (remote *)out;
    const double since_s = at_s + quickest_ping(self).offset_s - self->reported_at_s;
    return self->reported > 0
               ? tp_clamp(self->reported + since_s * OUTPUT_RATE_HZ - self->codec_delay, 0, self->written)
               : 0;
}

static bool wants(output *out) {
    const remote *self = (remote *)out;
    const double written_s = self->written / OUTPUT_RATE_HZ, now_s = tp_now_s();
    if (self->written == 0) /* while a seek key is held, most runs are over before they are worth sending */
        return self->run - self->run_confirmed <= RUNS_IN_FLIGHT;
    return written_s < FIRST_CUSHION_S + FILLING_SPEED * (now_s - self->run_started_s) &&
           written_s < heard(out, now_s) / OUTPUT_RATE_HZ + CUSHION_S + 2 * out->lag_s;
}

static void write_block(output *out, const float *block) {
    remote *self = (remote *)out;
    unsigned char packet[WIRE_LARGEST_BODY];
    const opus_int32 size = opus_encode_float(self->encoder, block, OUTPUT_BLOCK, packet, sizeof packet);
    if (self->written == 0)
        self->run_started_s = tp_now_s();
    wire_put(&self->wire, WIRE_PACKET, packet, size > 0 ? (size_t)size : 0);
    self->written += OUTPUT_BLOCK;
}

static void flush(output *out) {
    remote *self = (remote *)out;
    if (self->written == 0)
        return;
    self->written = self->reported = 0;
    opus_encoder_ctl(self->encoder, OPUS_RESET_STATE);
    wire_put_numbers(&self->wire, WIRE_FLUSH, "4", (const uint64_t[]){++self->run});
    wire_send(&self->wire, NULL);
}

static void rest(output *out) {
    remote *self = (remote *)out;
    flush(out);
    wire_put(&self->wire, WIRE_REST, "", 0);
    wire_send(&self->wire, NULL);
    self->resting = true;
}

static void close_output(output *out) {
    remote *self = (remote *)out;
    wire_close(&self->wire);
    opus_encoder_destroy(self->encoder);
    free(self);
}

/* The listener opens its device before it says hello, so the first ping waits for that. */
static bool shake_hands(remote *self, tp_error *error) {
    wire_put_hello(&self->wire);
    for (const double until_s = tp_now_s() + HELLO_WAIT_S; !self->ping_count;) {
        if (self->wire.greeted && self->pinged_s == 0)
            send_ping(self);
        if (tp_now_s() > until_s)
            return tp_fail(error, "it does not answer");
        if (!wire_send(&self->wire, error))
            return false;
        poll(&(struct pollfd){self->wire.descriptor, POLLIN, 0}, 1, 100);
        if (!take_messages(self, error))
            return false;
    }
    return true;
}

output *remote_open(int descriptor, tp_error *error) {
    static const output_operations operations = {tend, wants, write_block, flush, heard, rest, close_output};
    wire w = wire_over(descriptor);
    remote *self = tp_alloc(1, sizeof *self, error);
    if (!self) {
        wire_close(&w);
        return NULL;
    }
    *self = (remote){
        .base = {.operations = &operations},
        .wire = w,
        .encoder = opus_encoder_create(OUTPUT_RATE_HZ, OUTPUT_CHANNELS, OPUS_APPLICATION_AUDIO, &(int){0})};
    if ((self->encoder || tp_fail_memory(error)) && shake_hands(self, error)) {
        opus_encoder_ctl(self->encoder, OPUS_SET_BITRATE(BITS_A_SECOND));
        opus_encoder_ctl(self->encoder,
                         OPUS_SET_VBR(0)); /* a steady tone would otherwise take half as much again */
        opus_encoder_ctl(self->encoder, OPUS_GET_LOOKAHEAD(&self->codec_delay));
        return &self->base;
    }
    tp_error_prefix(error, "no sound at the listener");
    close_output(&self->base);
    return NULL;
}
