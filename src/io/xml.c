#include "io/xml.h"

#include "base/limits.h"
#include "base/parse.h"
#include "base/text.h"

#include <expat.h>
#include <string.h>

typedef struct {
    XML_Parser parser;
    tp_xml_reader reader;
    tp_buffer text;
    int depth;
    bool failed;
    tp_error error;
} parsing;

static void stop_unless(parsing *p, bool ok) {
    if (ok)
        return;
    p->failed = true;
    tp_error_prefix(&p->error, "line %lu", XML_GetCurrentLineNumber(p->parser));
    XML_StopParser(p->parser, XML_FALSE);
}

static void open_element(void *context, const char *name, const char **attributes) {
    parsing *p = context;
    tp_buffer_truncate(&p->text, 0);
    if (!p->failed)
        stop_unless(
            p, (++p->depth <= TP_MAX_NESTING || tp_fail(&p->error, "beyond the limit of nesting 100 deep")) &&
                   p->reader.open(p->reader.context, name, attributes, &p->error));
}

static void close_element(void *context, const char *name) {
    parsing *p = context;
    p->depth--;
    if (!p->failed && p->reader.close)
        stop_unless(p, tp_buffer_ok(&p->text, &p->error) &&
                           p->reader.close(p->reader.context, name, tp_buffer_string(&p->text), &p->error));
    tp_buffer_truncate(&p->text, 0);
}

static void gather_text(void *context, const char *text, int size) {
    tp_buffer_bytes(&((parsing *)context)->text, text, (size_t)size);
}

/* No label format has entities of its own, and they are how a small file swells or reads another. */
static void refuse_subset(void *context, const char *name, const char *system, const char *public,
                          int has_subset) {
    (void)name;
    (void)system;
    (void)public;
    parsing *p = context;
    stop_unless(p, !has_subset || tp_fail(&p->error, "entity declarations are not read"));
}

bool tp_xml_parse(const char *text, tp_xml_reader reader, tp_error *error) {
    parsing p = {.parser = XML_ParserCreate("UTF-8"), .reader = reader};
    if (!p.parser)
        return tp_fail_memory(error);
    XML_SetUserData(p.parser, &p);
    XML_SetElementHandler(p.parser, open_element, close_element);
    XML_SetCharacterDataHandler(p.parser, gather_text);
    XML_SetStartDoctypeDeclHandler(p.parser, refuse_subset);
    text = tp_skip_space(text);
    const bool ok = XML_Parse(p.parser, text, (int)strlen(text), XML_TRUE) == XML_STATUS_OK;
    if (!ok && p.failed)
        tp_error_set(error, "%s", p.error.message);
    else if (!ok)
        tp_error_set(error, "line %lu: not valid XML: %s", XML_GetCurrentLineNumber(p.parser),
                     XML_ErrorString(XML_GetErrorCode(p.parser)));
    XML_ParserFree(p.parser);
    tp_buffer_free(&p.text);
    return ok;
}

const char *tp_xml_attribute(const char **attributes, const char *name, const char *otherwise) {
    for (; *attributes; attributes += 2)
        if (strcmp(attributes[0], name) == 0)
            return attributes[1];
    return otherwise;
}

bool tp_xml_number(const char **attributes, const char *name, double *value, tp_error *error) {
    const char *text = tp_xml_attribute(attributes, name, NULL);
    return !text || tp_parse_number(text, value) ||
           tp_fail(error, "%s \"%.40s\" is not a number", name, text);
}

bool tp_xml_begins_with(const char *text, const char *element) {
    text = tp_skip_space(text);
    while (text && (tp_starts_with(text, "<?") || tp_starts_with(text, "<!")))
        if ((text = strchr(text, '>')))
            text = tp_skip_space(text + 1);
    return text && *text == '<' && tp_starts_with(text + 1, element) &&
           strchr(" \t\n>/", text[1 + strlen(element)]);
}

void tp_xml_write_attribute(tp_buffer *out, const char *name, const char *value) {
    tp_buffer_format(out, " %s=\"", name);
    tp_buffer_xml(out, value);
    tp_buffer_char(out, '"');
}
