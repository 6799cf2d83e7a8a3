#pragma once

/* The stream between Tropos and a listener. tropos(5) describes it.
 *
 * A message is a type, a length of two bytes, and that many more. Numbers are big-endian. */

#include "base/buffer.h"
#include "io/bytes.h"

#define WIRE_GREETING "tropos-sound"

enum { WIRE_VERSION = 1, WIRE_LARGEST_BODY = 1500 };

typedef enum {
    WIRE_HELLO = 'H',  /* both ways, first: the greeting and a version of two bytes */
    WIRE_FLUSH = 'F',  /* to the listener: four bytes that number the run which follows */
    WIRE_PACKET = 'P', /* to the listener: 20 ms of Opus */
    WIRE_REST = 'R',   /* to the listener: nothing will come for a while */
    WIRE_PING = 'I',   /* to the listener: eight bytes, to be sent back */
    WIRE_PONG = 'O',   /* from it: those, and its clock in microseconds */
    WIRE_CLOCK = 'C',  /* from it: the run, its clock, and the frames of that run heard by then */
    WIRE_FAULT = 'E',  /* from it: why it has no sound, in words */
} wire_type;

typedef struct {
    int descriptor; /* never blocks */
    tp_buffer in, out;
    size_t taken; /* of `in` */
    bool greeted;
} wire;

wire wire_over(int descriptor);
void wire_close(wire *w);

/* These only queue. `sizes` has a digit for each number: its bytes. */
void wire_put(wire *w, wire_type type, const void *body, size_t size);
void wire_put_numbers(wire *w, wire_type type, const char *sizes, const uint64_t *numbers);
void wire_put_hello(wire *w);

/* Each fails once the other end has gone. */
bool wire_send(wire *w, tp_error *error);
bool wire_receive(wire *w, tp_error *error);

/* The next whole message that has come, or a type of 0. The body lasts until the next receive. Fails on a
 * message that is too large, or a first one that is not this version's hello. */
bool wire_next(wire *w, wire_type *type, tp_bytes *body, tp_error *error);

uint64_t wire_clock_us(void);

/* Each returns a Unix socket, or -1 with errno set. */
int socket_connect(const char *path);
/* For this user alone. */
int socket_listen(const char *path);
