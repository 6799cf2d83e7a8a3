#pragma once

/* Numbers and times as people write them, whatever the locale. Each call takes the whole text, less the
 * spaces around it, and leaves its result alone on failure. */

#include <stdbool.h>

/* A finite decimal number: a point or a comma, an optional exponent, and ASCII or full-width digits. */
bool tp_parse_number(const char *text, double *value);

/* Seconds, M:SS.s or H:MM:SS.s, with an optional unit "s" or "ms". */
bool tp_parse_time(const char *text, double *seconds);

/* A whole number within the bounds. */
bool tp_parse_int(const char *text, int low, int high, int *value);
