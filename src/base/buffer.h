#pragma once

/* Growing text or bytes. Failure sticks, so a writer checks once, at its end. */

#include "base/error.h"

#include <stdint.h>

typedef struct {
    char *data; /* ends in a NUL that size does not count; NULL until something is added */
    size_t size, capacity;
    bool failed;
} tp_buffer;

void tp_buffer_bytes(tp_buffer *buffer, const void *bytes, size_t size);
void tp_buffer_text(tp_buffer *buffer, const char *text);
void tp_buffer_char(tp_buffer *buffer, char c);

/* A number in that many bytes, the most significant first. */
void tp_buffer_big(tp_buffer *buffer, uint64_t value, size_t size);

/* Not for %f or %g, which follow the locale: use tp_buffer_fixed or tp_buffer_exact. */
void tp_buffer_format(tp_buffer *buffer, const char *format, ...) TP_PRINTF(2);

/* With a point in every locale. */
void tp_buffer_fixed(tp_buffer *buffer, double value, int decimals);
/* The fewest digits that read back as the same double. */
void tp_buffer_exact(tp_buffer *buffer, double value);

/* Escaped for an XML attribute or element. Controls that XML cannot hold become spaces. */
void tp_buffer_xml(tp_buffer *buffer, const char *text);
/* As a JSON string, with its quotes. */
void tp_buffer_json(tp_buffer *buffer, const char *text);
/* In double quotes, those within doubled, as CSV and Praat have it. */
void tp_buffer_quoted(tp_buffer *buffer, const char *text);
/* As one word of a POSIX shell. */
void tp_buffer_shell(tp_buffer *buffer, const char *text);

/* Never NULL. */
const char *tp_buffer_string(const tp_buffer *buffer);
bool tp_buffer_ok(const tp_buffer *buffer, tp_error *error);
void tp_buffer_truncate(tp_buffer *buffer, size_t size);
void tp_buffer_free(tp_buffer *buffer);
