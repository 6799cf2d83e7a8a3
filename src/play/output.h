#pragma once

/* Somewhere for sound to go: a device, a listener at the far end of SSH, or nowhere.
 *
 * Sound is stereo floats at OUTPUT_RATE_HZ, counted in frames from the last flush. One thread at a time may
 * call an output. */

#include "base/buffer.h"

#include <stdint.h>

enum { OUTPUT_RATE_HZ = 48000, OUTPUT_CHANNELS = 2, OUTPUT_BLOCK = 960 /* frames in each write: 20 ms */ };

typedef struct output output;

typedef struct {
    /* Keeps it going. False, with the cause, once it is lost. */
    bool (*tend)(output *out, tp_error *error);
    bool (*wants)(output *out);
    void (*write)(output *out, const float *block);
    /* Fades out and drops whatever has not been heard. */
    void (*flush)(output *out);
    /* How many frames have reached the ear at that time of tp_now_s, which is now or near it. */
    double (*heard)(output *out, double at_s);
    /* Lets go of the processor until the next write. */
    void (*rest)(output *out);
    void (*close)(output *out);
} output_operations;

struct output {
    const output_operations *operations;
    unsigned underruns;
    double lag_s; /* from here to the user, one way */
};

typedef output *output_opener(const char *device, tp_error *error);

/* Through PortAudio. `name` is a number from device_list, part of a name, or empty for the default. */
output *device_open(const char *name, tp_error *error);
/* Appends a line for each device that can play: its number, a tab and its name. */
bool device_list(tp_buffer *lines, tp_error *error);

/* Keeps time and makes no sound. */
output *silence_open(tp_error *error);
