#include "base/parse.h"

#include "base/text.h"

#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { KEPT_DIGITS = 40, EXACT_DIGITS = 15, LARGEST_EXPONENT = 9999 };

/* Steps over a digit and returns it, or returns -1. */
static int take_digit(const char **at) {
    const unsigned char *bytes = (const unsigned char *)*at;
    if (bytes[0] >= '0' && bytes[0] <= '9') {
        *at += 1;
        return bytes[0] - '0';
    }
    if (bytes[0] == 0xEF && bytes[1] == 0xBC && bytes[2] >= 0x90 && bytes[2] <= 0x99) { /* U+FF10 to FF19 */
        *at += 3;
        return bytes[2] - 0x90;
    }
    return -1;
}

static bool take(const char **at, const char *text) {
    if (**at != *text || !tp_starts_with(*at, text))
        return false;
    *at += strlen(text);
    return true;
}

static int take_sign(const char **at) {
    if (take(at, "-") || take(at, "−") || take(at, "－"))
        return -1;
    take(at, "+");
    return 1;
}

static int take_exponent(const char **at) {
    const char *rest = *at;
    if (!take(&rest, "e") && !take(&rest, "E"))
        return 0;
    const int sign = take_sign(&rest);
    int exponent = 0;
    for (int digit; (digit = take_digit(&rest)) >= 0; *at = rest)
        exponent = exponent < LARGEST_EXPONENT ? exponent * 10 + digit : exponent;
    return sign * exponent;
}

/* digits * 10^exponent, correctly rounded. Text without a decimal mark reads alike in every locale. */
static double scale_digits(const char *digits, int count, int exponent) {
    static const double powers[] = {1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12};
    if (count <= EXACT_DIGITS && exponent <= 0 && exponent >= -12) {
        int64_t whole = 0;
        for (int i = 0; i < count; i++)
            whole = whole * 10 + (digits[i] - '0');
        return (double)whole / powers[-exponent];
    }
    char text[KEPT_DIGITS + 16];
    snprintf(text, sizeof text, "0%.*se%d", count, digits, exponent);
    return strtod(text, NULL);
}

static bool take_unsigned(const char **at, double *value) {
    char digits[KEPT_DIGITS] = "";
    int count = 0, exponent = 0;
    bool any = false, in_fraction = false;
    for (;;) {
        const int digit = take_digit(at);
        if (digit >= 0) {
            any = true;
            exponent += (count == KEPT_DIGITS) - in_fraction;
            if (count < KEPT_DIGITS && (count || digit))
                digits[count++] = (char)('0' + digit);
        } else if (!in_fraction && (take(at, ".") || take(at, ",") || take(at, "．"))) {
            in_fraction = true;
        } else {
            break;
        }
    }
    if (any)
        *value = scale_digits(digits, count, exponent + take_exponent(at));
    return any && isfinite(*value);
}

bool tp_parse_number(const char *text, double *value) {
    const char *at = tp_skip_space(text);
    const int sign = take_sign(&at);
    double size;
    if (!take_unsigned(&at, &size) || *tp_skip_space(at))
        return false;
    *value = sign * size + 0.0; /* adding 0 turns -0 into 0 */
    return true;
}

bool tp_parse_time(const char *text, double *seconds) {
    const char *at = tp_skip_space(text);
    const int sign = take_sign(&at);
    double total;
    if (!take_unsigned(&at, &total))
        return false;
    for (int colons = 0; colons < 2 && take(&at, ":"); colons++) {
        double part;
        if (total != floor(total) || !take_unsigned(&at, &part) || part >= 60)
            return false;
        total = round((total * 60 + part) * 1e9) / 1e9; /* so that 1:02.3 is the same double as 62.3 */
    }
    at = tp_skip_space(at);
    if (take(&at, "ms"))
        total /= 1000;
    else
        take(&at, "s");
    if (*tp_skip_space(at) || !isfinite(total))
        return false;
    *seconds = sign * total + 0.0;
    return true;
}

bool tp_parse_int(const char *text, int low, int high, int *value) {
    double number;
    if (!tp_parse_number(text, &number) || number != floor(number) || number < low || number > high)
        return false;
    *value = (int)number;
    return true;
}
