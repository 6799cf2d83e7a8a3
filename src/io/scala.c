/* Scala's .scl files: a description, a count, and that many pitches above an unwritten 1/1. */
#include "io/scala.h"

#include "base/array.h"
#include "base/numbers.h"
#include "base/parse.h"
#include "base/text.h"
#include "io/encoding.h"
#include "io/file.h"

#include <string.h>

enum { MOST_DEGREES = 100000 };

/* With a point (or a decimal comma) it is cents; without, a ratio. Anything may follow it. */
static bool parse_pitch(char *line, double *cents) {
    line[strcspn(line, "!")] = '\0';
    const char *word = tp_next_word(&line);
    if (!word)
        return false;
    if (strpbrk(word, ".,") && !strchr(word, '/'))
        return tp_parse_number(word, cents) && fabs(*cents) < 1e6;
    char *slash = strchr(word, '/');
    if (slash)
        *slash = '\0';
    const bool spaced = !slash && *tp_skip_space(line) == '/';
    char *rest = spaced ? strchr(line, '/') + 1 : slash && slash[1] ? slash + 1 : line;
    const char *below = slash || spaced ? tp_next_word(&rest) : "1";
    double numerator, denominator;
    if (!below || !tp_parse_number(word, &numerator) || !tp_parse_number(below, &denominator) ||
        numerator <= 0 || denominator <= 0)
        return false;
    *cents = TP_OCTAVE_CENTS * (log2(numerator) - log2(denominator));
    return true;
}

typedef struct {
    tp_scale *scale;
    int expected; /* -1 until the count is read */
    bool described;
} reading;

static bool read_line(reading *r, char *line, tp_error *error) {
    char shown[48];
    snprintf(shown, sizeof shown, "%s", line);
    const bool first = !r->described;
    r->described = true;
    if (first || !*line)
        return true;
    if (r->expected < 0) {
        line[strcspn(line, " \t!")] = '\0';
        return (tp_parse_int(line, 0, MOST_DEGREES, &r->expected) ||
                tp_fail(error, "expected the number of degrees, not \"%s\"", shown)) &&
               (r->scale->degrees = tp_alloc((size_t)r->expected, sizeof(tp_degree), error));
    }
    return parse_pitch(line, &r->scale->degrees[r->scale->count++].cents) ||
           tp_fail(error, "expected cents such as 701.955 or a ratio such as 3/2, not \"%s\"", shown);
}

bool tp_scala_parse(char *text, tp_scale *scale, tp_error *error) {
    *scale = (tp_scale){0};
    reading r = {.scale = scale, .expected = -1};
    size_t number = 0;
    bool ok = true;
    text += strspn(text, "\n") *
            (*tp_skip_space(text) == '!'); /* blank lines before a comment are no description */
    for (char *line;
         ok && (r.expected < 0 || scale->count < (size_t)r.expected) && (line = tp_next_line(&text));) {
        number++;
        line = tp_trim(line);
        ok = *line == '!' || read_line(&r, line, error);
    }
    if (ok && r.expected < 0)
        ok = tp_fail(error, "the file ends before its number of degrees");
    if (ok && scale->count < (size_t)r.expected)
        ok = tp_fail(error, "the file ends after %zu of its %d degrees", scale->count, r.expected);
    if (!ok) {
        free(scale->degrees);
        *scale = (tp_scale){0};
    }
    return ok || tp_fail_in(error, "line %zu", tp_max_size(number, 1));
}

bool tp_scale_read(const char *path, tp_scale *scale, tp_error *error) {
    *scale = (tp_scale){0};
    tp_buffer text;
    const bool ok = tp_text_read(path, tp_read_defaults(), &text, error) &&
                    (tp_scala_parse(text.data, scale, error) || tp_fail_in(error, "%s", path));
    tp_buffer_free(&text);
    return ok;
}

bool tp_scale_write(const tp_scale *scale, const char *path, tp_error *error) {
    /* A scale at a fixed pitch lists its lowest degree, which is the 1/1 that a Scala file leaves out. */
    const size_t first = scale->base_hz > 0 && scale->count;
    const double lowest = first ? scale->degrees[0].cents : 0;
    tp_buffer text = {0};
    tp_buffer_text(&text, "! Written by Tropos\n!\nScale");
    if (first) {
        tp_buffer_text(&text, " above ");
        tp_buffer_fixed(&text, scale->base_hz * exp2(lowest / TP_OCTAVE_CENTS), 2);
        tp_buffer_text(&text, " Hz");
    }
    tp_buffer_format(&text, "\n %zu\n!\n", scale->count - first);
    for (size_t i = first; i < scale->count; i++) {
        tp_buffer_char(&text, ' ');
        tp_buffer_fixed(&text, scale->degrees[i].cents - lowest, 6);
        tp_buffer_char(&text, '\n');
    }
    const bool ok = tp_file_write(path, &text, error);
    tp_buffer_free(&text);
    return ok;
}
