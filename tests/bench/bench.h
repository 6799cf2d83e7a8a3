#pragma once

/* `make bench`: speed and memory beside their targets. Inputs are made from the demo chant. */

#include "support/signals.h"

#include <sys/types.h>

/* A row of the report. A target of 0 is none. */
void report(const char *what, double value, const char *unit, double at_most);
void report_least(const char *what, double value, const char *unit, double at_least);

/* The demo chant over and over, as mono 16-bit at 44.1 kHz. */
void write_long_recording(const char *path, double seconds);

typedef struct {
    double wall_s, cpu_s, peak_mb;
} cost;

/* The best of a few runs of a shell line, which must succeed. */
cost cost_of(int runs, const char *line);

/* The real program on a pseudo-terminal of 120 by 40, whose end of each frame is told by its status request.
 */
typedef struct {
    int master;
    pid_t child;
    double started_s, frame_s; /* the second: when the last frame ended */
    size_t bytes, frames;
    tp_buffer seen; /* since it was last cleared */
    size_t matched;
} session;

session session_start(const char *line);
/* Takes output until a frame ends or the time is up. Returns whether one did. */
bool session_frame(session *s, double seconds);
void session_watch(session *s, double seconds);
/* Until there has been no frame for half a second. */
void session_settle(session *s);
/* Seconds from the start until the text has been sent. */
double session_await(session *s, const char *text);
/* Seconds from sending the keys to the end of the next frame. */
double session_key(session *s, const char *keys);
double session_cpu_s(const session *s);
/* Quits, and returns the peak memory in MB. */
double session_end(session *s);

#define BENCHMARK(name) void bench_##name(void);
#include "bench/benchmarks.def"
#undef BENCHMARK
