#pragma once

/* Modes as theory describes them, and how practice departs from that (Panteli 2.2 and 6.3). */

#include "base/array.h"
#include "base/text.h"
#include "dsp/density.h"
#include "dsp/peaks.h"

enum { TP_MODE_DEGREES = 12, TP_MOST_PEAKS = 12 };

typedef struct {
    double cents[TP_MODE_DEGREES]; /* ascending from 0, within the octave */
    size_t count;
} tp_form;

typedef struct {
    tp_word name;
    tp_form up, down;
    double dominant_cents;
} tp_mode;

typedef TP_LIST(tp_mode) tp_mode_list;

/* Adds the modes of a table such as makams.txt, replacing those of the same name. Cuts up the text. */
bool tp_modes_parse(char *text, tp_mode_list *modes, tp_error *error);
bool tp_modes_put(tp_mode_list *modes, const tp_mode *mode, tp_error *error);
/* NULL if there is none. */
const tp_mode *tp_mode_named(const tp_mode_list *modes, const char *name);

/* Lower-case ASCII with hyphens where the letters allow it: "Hüseyni", "Ahir Bhairav". */
tp_word tp_mode_name(const char *text);

/* Positions are in the histogram's cents, and ascend. A peak just under the tonic of a folded one is
 * negative. */
typedef struct {
    tp_peak items[2 * TP_MOST_PEAKS];
    size_t count;
} tp_peak_set;

/* Those at least a quarter tone apart and 2% of the highest (5.6): twelve at most, or twice that unfolded. */
tp_peak_set tp_histogram_peaks(const tp_density *histogram);

typedef struct {
    tp_form theory;
    int peak_of[TP_MODE_DEGREES];       /* -1 where no peak lies within a semitone */
    double deviations[TP_MODE_DEGREES]; /* of that peak above the degree; NaN likewise */
    double d;                           /* the mean size of those */
    double e, c;                        /* per cent of the peaks, and of the degrees, that were matched */
} tp_practice;

/* Nearest pairs first, each peak and degree being used once. */
tp_practice tp_form_against(const tp_form *form, const tp_peak_set *peaks);
/* Against whichever of the two forms fits better. */
tp_practice tp_mode_against(const tp_mode *mode, const tp_peak_set *peaks);
