#pragma once

/* A synthetic voice, with glides, vibrato and breath, for the demo. */

#include "base/array.h"
#include "base/random.h"

enum { SINGER_RATE_HZ = 22050 };

typedef struct {
    double hz; /* 0 for a rest */
    double length_s;
    char vowel; /* one of "aeiou" */
    bool opens_word;
} sung_note;

typedef struct {
    TP_LIST(float) sound;
    tp_random random;
    double phase, cents, slope, level, vibrato_phase;
    double formants_hz[3];
} singer;

/* Adds the note to the end of the sound. False when memory runs out. */
bool singer_sing(singer *s, sung_note note);
