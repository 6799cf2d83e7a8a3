#pragma once

/* What Tropos refuses, so that no input can take unbounded time or memory. */

enum {
    TP_MAX_SECONDS = 24 * 3600,
    TP_MAX_CHANNELS = 64,
    TP_MAX_RATE_HZ = 384000,
    TP_MAX_TEXT_BYTES = 256 << 20,
    TP_MAX_LABELS = 1000000,
    TP_MAX_NESTING = 100,
};
