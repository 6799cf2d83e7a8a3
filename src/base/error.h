#pragma once

#include "tropos/core.h"

#define TP_PRINTF(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void tp_error_set(tp_error *error, const char *format, ...) TP_PRINTF(2);

/* Puts the text and ": " before the message that is there. */
void tp_error_prefix(tp_error *error, const char *format, ...) TP_PRINTF(2);

/* Adds to the message that is there, after "; ". */
void tp_error_append(tp_error *error, const char *format, ...) TP_PRINTF(2);

/* "SUBJECT: " and the system's words for errno. */
void tp_error_system(tp_error *error, const char *subject);

/* For `return tp_fail(...)`. Macros, so that the compiler sees the false. */
#define tp_fail(...) (tp_error_set(__VA_ARGS__), false)
#define tp_fail_in(...) (tp_error_prefix(__VA_ARGS__), false)
#define tp_fail_system(error, subject) (tp_error_system(error, subject), false)
#define tp_fail_memory(error) tp_fail(error, "out of memory")
