#include "score/key.h"

#include "dsp/statistics.h"

#include <math.h>
#include <stdio.h>

static const float profiles[2][12] = {
    {6.35F, 2.23F, 3.48F, 2.33F, 4.38F, 4.09F, 2.52F, 5.19F, 2.39F, 3.66F, 2.29F, 2.88F},
    {6.33F, 2.68F, 3.52F, 5.38F, 2.60F, 3.53F, 2.54F, 4.75F, 3.98F, 2.69F, 3.34F, 3.17F}};
static const double FINAL_BONUS = 0.22;

static void standardise(float *values) {
    float mean = 0;
    for (int k = 0; k < 12; k++)
        mean += values[k] / 12;
    for (int k = 0; k < 12; k++)
        values[k] -= mean;
    tp_normalise(values, 12);
}

tp_key tp_key_estimate(const double durations[12], int last_bass) {
    tp_key best = {0, false};
    double highest = -INFINITY;
    for (int i = 0; i < 24; i++) {
        float heard[12], expected[12];
        for (int k = 0; k < 12; k++) {
            heard[k] = (float)durations[(k + i) % 12];
            expected[k] = profiles[i / 12][k];
        }
        standardise(heard);
        standardise(expected);
        double correlation = last_bass && last_bass % 12 == i % 12 ? FINAL_BONUS : 0;
        for (int k = 0; k < 12; k++)
            correlation += heard[k] * expected[k];
        if (correlation > highest) {
            highest = correlation;
            best = (tp_key){i % 12, i >= 12};
        }
    }
    return best;
}

tp_word tp_key_name(tp_key key) {
    return tp_choice_at(TP_KEY_NAMES, key.tonic + 12 * key.minor);
}

int tp_key_sharps(tp_key key) {
    const int fifths = (key.tonic + 3 * key.minor) * 7 % 12;
    return fifths > (key.minor ? 5 : 6) ? fifths - 12 : fifths;
}

int tp_key_shift(tp_key key) {
    return ((key.minor ? 9 : 0) - key.tonic + 18) % 12 - 6;
}

tp_spelling tp_spell(int midi, tp_key key) {
    const int lowest = tp_key_sharps(key) - (key.minor ? 2 : 3),
              from_f = lowest + (midi * 7 - lowest + 120) % 12 + 1;
    const int alter = (from_f + 14) / 7 - 2;
    return (tp_spelling){"FCGDAEB"[from_f - 7 * alter], alter, (midi - alter + 12) / 12 - 2};
}

tp_word tp_spelling_name(tp_spelling spelling) {
    tp_word word;
    snprintf(word.text, sizeof word.text, "%c%.2s%d", spelling.letter,
             tp_choice_at("bb|b||#|##", spelling.alter + 2).text, spelling.octave);
    return word;
}
