#include "play/singer.h"

#include "base/numbers.h"

#include <string.h>

enum { CONTROL_SAMPLES = 32, HARMONICS = 30, FORMANTS = 3 };

static const double VIBRATO_HZ = 5.6, VIBRATO_CENTS = 22, VIBRATO_DELAY_S = 0.2;
/* Pitch follows the note as a spring would, a little under-damped, which gives glides their overshoot. */
static const double SPRING_HZ = 9, SPRING_DAMPING = 0.7, SCOOP_CENTS = 120;
static const double CONSONANT_S = 0.06, LOUDNESS = 0.11, BREATH = 0.004, ROOM_NOISE = 0.0003;

/* Round figures for a man's vowels, in the order "aeiou". */
static const double VOWELS_HZ[][FORMANTS] = {
    {700, 1150, 2500}, {480, 1800, 2500}, {300, 2150, 2900}, {480, 850, 2450}, {330, 780, 2300}};

static double harmonic_gain(const singer *s, double hz, int harmonic) {
    double gain = 0.35;
    for (size_t i = 0; i < FORMANTS; i++) {
        const double detuning = (hz * harmonic - s->formants_hz[i]) / (60 + 30 * (double)i);
        gain += 2 / sqrt(1 + detuning * detuning);
    }
    return gain / pow(harmonic, 1.2);
}

static double steer(singer *s, sung_note note, double age_s) {
    const double step_s = (double)CONTROL_SAMPLES / SINGER_RATE_HZ, spring = 2 * TP_PI * SPRING_HZ;
    const char *vowel = strchr("aeiou", note.vowel);
    if (note.hz > 0) {
        s->slope +=
            step_s * spring * (spring * (tp_hz_to_cents(note.hz) - s->cents) - 2 * SPRING_DAMPING * s->slope);
        s->cents += step_s * s->slope;
        for (size_t i = 0; i < FORMANTS; i++)
            s->formants_hz[i] += 0.06 * (VOWELS_HZ[vowel ? vowel - "aeiou" : 0][i] - s->formants_hz[i]);
    }
    s->vibrato_phase += 2 * TP_PI * VIBRATO_HZ * step_s;
    const double depth = tp_clamp((age_s - VIBRATO_DELAY_S) / VIBRATO_DELAY_S, 0.15, 1);
    return tp_cents_to_hz(s->cents + VIBRATO_CENTS * depth * sin(s->vibrato_phase));
}

bool singer_sing(singer *s, sung_note note) {
    const size_t steps = (size_t)(note.length_s * SINGER_RATE_HZ / CONTROL_SAMPLES);
    if (!TP_RESERVE(s->sound, s->sound.count + steps * CONTROL_SAMPLES))
        return false;
    if (note.hz > 0 && s->level < 0.01)
        s->cents = tp_hz_to_cents(note.hz) - SCOOP_CENTS;
    for (size_t step = 0; step < steps; step++) {
        const double age_s = (double)(step * CONTROL_SAMPLES) / SINGER_RATE_HZ, hz = steer(s, note, age_s);
        const double swell = 0.85 + 0.15 * sin(TP_PI * age_s / note.length_s);
        const double wanted = note.hz <= 0 ? 0 : note.opens_word && age_s < CONSONANT_S ? 0.15 : swell;
        double gains[HARMONICS];
        for (int k = 1; k <= HARMONICS; k++)
            gains[k - 1] = hz * k < 0.45 * SINGER_RATE_HZ ? harmonic_gain(s, hz, k) : 0;
        for (size_t i = 0; i < CONTROL_SAMPLES; i++) {
            s->level += (wanted - s->level) / (0.015 * SINGER_RATE_HZ);
            s->phase = tp_wrap(s->phase + 2 * TP_PI * hz / SINGER_RATE_HZ, 2 * TP_PI);
            /* Each harmonic's sine follows from the two below it. */
            const double twice_cosine = 2 * cos(s->phase);
            double below = 0, sine = sin(s->phase), sum = 0;
            for (size_t k = 0; k < HARMONICS; k++) {
                const double above = twice_cosine * sine - below;
                sum += gains[k] * sine;
                below = sine;
                sine = above;
            }
            const double noise = tp_random_between(&s->random, -1, 1) * (BREATH * s->level + ROOM_NOISE);
            s->sound.items[s->sound.count++] = (float)(LOUDNESS * s->level * sum + noise);
        }
    }
    return true;
}
