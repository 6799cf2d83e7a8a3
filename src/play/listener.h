#pragma once

/* The receiving end of the stream. All that a sender can do here is make sound. */

#include "play/output.h"
#include "play/wire.h"

enum { LISTENER_QUEUE_BLOCKS = 256, MOST_GUESTS = 8 };

typedef struct {
    output_opener *open_output;
    const char *device;
    /* Told when a sender starts and ends, with the reason. May be NULL. */
    void (*say)(const char *what);
} listener_options;

/* One connection. */
typedef struct guest guest;

guest *guest_create(int descriptor, const listener_options *options);
/* Takes what has come, plays it and answers. False, with the cause, when the connection is over. */
bool guest_serve(guest *g, tp_error *error);
void guest_free(guest *g);

/* Serves all who connect until `stop` can be read. Returns how many did. */
size_t listener_run(int socket, int stop, const listener_options *options);
