#include "base/array.h"
#include "base/clock.h"
#include "play/output.h"

#include <math.h>

typedef struct {
    output base;
    double written, started_s;
} silence;

static bool tend(output *out, tp_error *error) {
    (void)out;
    (void)error;
    return true;
}

static double heard(output *out, double at_s) {
    const silence *self = (silence *)out;
    return fmin(self->written, fmax(0, at_s - self->started_s) * OUTPUT_RATE_HZ);
}

static bool wants(output *out) {
    return ((silence *)out)->written - heard(out, tp_now_s()) < 8 * OUTPUT_BLOCK;
}

static void write_block(output *out, const float *block) {
    (void)block;
    silence *self = (silence *)out;
    if (self->written == 0)
        self->started_s = tp_now_s();
    self->written += OUTPUT_BLOCK;
}

static void flush(output *out) {
    ((silence *)out)->written = 0;
}

static void close_output(output *out) {
    free(out);
}

output *silence_open(tp_error *error) {
    static const output_operations operations = {tend, wants, write_block, flush, heard, flush, close_output};
    silence *self = tp_alloc(1, sizeof *self, error);
    if (self)
        self->base.operations = &operations;
    return (output *)self;
}
