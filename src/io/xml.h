#pragma once

/* XML through expat, within Tropos's limits. */

#include "base/buffer.h"

typedef struct {
    void *context;
    /* `attributes` is name, value, name, value, NULL. */
    bool (*open)(void *context, const char *name, const char **attributes, tp_error *error);
    /* `text` is what stood since the last tag. May be NULL. */
    bool (*close)(void *context, const char *name, const char *text, tp_error *error);
} tp_xml_reader;

/* The text is UTF-8, whatever it declares. Entity declarations are refused. Errors begin "line N". */
bool tp_xml_parse(const char *text, tp_xml_reader reader, tp_error *error);

/* `otherwise` if it is missing. */
const char *tp_xml_attribute(const char **attributes, const char *name, const char *otherwise);
/* Leaves the value alone if it is missing, and fails if it is not a number. */
bool tp_xml_number(const char **attributes, const char *name, double *value, tp_error *error);

/* Whether the text is XML with that element near its start. */
bool tp_xml_begins_with(const char *text, const char *element);

/* Appends ` name="value"`. */
void tp_xml_write_attribute(tp_buffer *out, const char *name, const char *value);
