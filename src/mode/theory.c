#include "mode/theory.h"

#include "base/numbers.h"
#include "base/parse.h"

#include <string.h>

static const double SEMITONE_CENTS = 100, LEAST_PEAK_SHARE = 0.02;

tp_word tp_mode_name(const char *text) {
    tp_word name = {""};
    char *folded = tp_fold(text);
    size_t length = 0;
    for (const char *at = folded ? tp_trim(folded) : "", *from = at; *at; from = at) {
        const int32_t letter = tp_utf8_next(&at);
        const char *put = letter == 0x131 /* dotless i */ ? "i" : letter == ' ' || letter == '_' ? "-" : from;
        const size_t size = put == from ? (size_t)(at - from) : 1;
        if (length + size >= sizeof name.text)
            break;
        memcpy(name.text + length, put, size);
        length += size;
    }
    free(folded);
    return name;
}

const tp_mode *tp_mode_named(const tp_mode_list *modes, const char *name) {
    for (size_t i = 0; i < modes->count; i++)
        if (strcmp(modes->items[i].name.text, name) == 0)
            return &modes->items[i];
    return NULL;
}

bool tp_modes_put(tp_mode_list *modes, const tp_mode *mode, tp_error *error) {
    enum { MOST_MODES = 2000 };
    const tp_mode *old = tp_mode_named(modes, mode->name.text);
    if (old)
        modes->items[old - modes->items] = *mode;
    else if (modes->count == MOST_MODES)
        return tp_fail(error, "more than the limit of %d modes", MOST_MODES);
    return old || TP_PUSH(*modes, *mode) || tp_fail_memory(error);
}

/* Takes steps until a word that is not a number, which it leaves in *word. */
static bool parse_form(char **rest, double parts, tp_form *form, const char **word, tp_error *error) {
    *form = (tp_form){.count = 1};
    double step, sum = 0;
    while ((*word = tp_next_word(rest)) && tp_parse_number(*word, &step)) {
        if (step <= 0 || (sum += step) > parts + 1e-6)
            return tp_fail(error, "steps must be above 0, and must not pass the octave");
        if (sum > parts - 1e-6)
            continue;
        if (form->count == TP_MODE_DEGREES)
            return tp_fail(error, "more than %d degrees", TP_MODE_DEGREES);
        form->cents[form->count++] = TP_OCTAVE_CENTS * sum / parts;
    }
    return form->count > 1 || tp_fail(error, "up and down need steps after them");
}

static bool parse_mode(const char *name, char *rest, double parts, tp_mode *mode, tp_error *error) {
    *mode = (tp_mode){.name = tp_mode_name(name)};
    int dominant = 1;
    for (const char *word = tp_next_word(&rest); word && *word != '#';) {
        const int key = tp_choice_index("up|down|dominant", word);
        if (key < 0)
            return tp_fail(error, "\"%.40s\" is not a step, nor up, down or dominant", word);
        if (key < 2 && !parse_form(&rest, parts, key ? &mode->down : &mode->up, &word, error))
            return false;
        if (key == 2 &&
            !((word = tp_next_word(&rest)) && tp_parse_int(word, 1, (int)mode->up.count, &dominant)))
            return tp_fail(error, "the dominant must be a degree of the steps before it");
        if (key == 2)
            word = tp_next_word(&rest);
    }
    mode->dominant_cents = mode->up.cents[dominant - 1];
    if (!mode->down.count)
        mode->down = mode->up;
    return mode->up.count || tp_fail(error, "%s has no steps; write up and then the steps", mode->name.text);
}

bool tp_modes_parse(char *text, tp_mode_list *modes, tp_error *error) {
    double parts = 0;
    size_t line = 0;
    for (char *rest; (rest = tp_next_line(&text));) {
        line++;
        rest = tp_trim(rest);
        const char *first = tp_next_word(&rest), *size;
        tp_mode mode;
        if (!first || *first == '#')
            continue;
        const bool ok = tp_same_word(first, "octave")
                            ? ((size = tp_next_word(&rest)) && tp_parse_number(size, &parts) && parts >= 1) ||
                                  tp_fail(error, "octave needs a number, such as 53, 72 or 1200")
                            : (parts > 0 || tp_fail(error, "a line such as \"octave 53\" must come first")) &&
                                  parse_mode(first, rest, parts, &mode, error) &&
                                  tp_modes_put(modes, &mode, error);
        if (!ok)
            return tp_fail_in(error, "line %zu", line);
    }
    return true;
}

tp_peak_set tp_histogram_peaks(const tp_density *histogram) {
    tp_peak found[2 * TP_MOST_PEAKS];
    tp_ranked order[2 * TP_MOST_PEAKS];
    const tp_peak_options options = {SEMITONE_CENTS / 2 / histogram->step, LEAST_PEAK_SHARE,
                                     histogram->circular};
    tp_peak_set set = {.count = tp_peaks_find(histogram->values, histogram->count, options, found,
                                              histogram->circular ? TP_MOST_PEAKS : TP_COUNT(found))};
    for (size_t i = 0; i < set.count; i++) {
        const double cents = histogram->first + found[i].position * histogram->step;
        order[i] = (tp_ranked){i, histogram->circular ? tp_wrap(cents + 40, TP_OCTAVE_CENTS) - 40 : cents};
    }
    tp_rank(order, set.count);
    for (size_t i = 0; i < set.count; i++)
        set.items[i] = (tp_peak){order[i].key, found[order[i].index].height};
    return set;
}

tp_practice tp_form_against(const tp_form *form, const tp_peak_set *peaks) {
    tp_practice practice = {.theory = *form};
    bool taken[2 * TP_MOST_PEAKS] = {false};
    for (size_t i = 0; i < TP_MODE_DEGREES; i++) {
        practice.peak_of[i] = -1;
        practice.deviations[i] = NAN;
    }
    double matched = 0, sum = 0;
    for (;;) {
        double least = SEMITONE_CENTS;
        size_t degree = 0, peak = 0;
        for (size_t i = 0; i < form->count; i++) {
            for (size_t k = 0; practice.peak_of[i] < 0 && k < peaks->count; k++) {
                const double apart =
                    tp_wrap_signed(peaks->items[k].position - form->cents[i], TP_OCTAVE_CENTS);
                if (!taken[k] && fabs(apart) < fabs(least)) {
                    least = apart;
                    degree = i;
                    peak = k;
                }
            }
        }
        if (least >= SEMITONE_CENTS)
            break;
        taken[peak] = true;
        practice.peak_of[degree] = (int)peak;
        sum += fabs(practice.deviations[degree] = least);
        matched++;
    }
    practice.d = matched > 0 ? sum / matched : NAN;
    practice.e = 100 * matched / fmax((double)peaks->count, 1);
    practice.c = 100 * matched / fmax((double)form->count, 1);
    return practice;
}

tp_practice tp_mode_against(const tp_mode *mode, const tp_peak_set *peaks) {
    const tp_practice up = tp_form_against(&mode->up, peaks), down = tp_form_against(&mode->down, peaks);
    return down.c > up.c || (down.c == up.c && down.d < up.d) ? down : up;
}
