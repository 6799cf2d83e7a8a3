#include "base/error.h"

#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

static void join(tp_error *error, const char *first, const char *separator, const char *second) {
    tp_error joined;
    if (snprintf(joined.message, sizeof joined.message, "%s%s%s", first, separator, second) >= 0)
        *error = joined;
}

void tp_error_set(tp_error *error, const char *format, ...) {
    if (!error)
        return;
    tp_error fresh; /* the old message may be among the arguments */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(fresh.message, sizeof fresh.message, format, arguments);
    va_end(arguments);
    *error = fresh;
}

void tp_error_prefix(tp_error *error, const char *format, ...) {
    if (!error)
        return;
    char prefix[sizeof error->message / 2]; /* a long path must leave room for the cause */
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(prefix, sizeof prefix, format, arguments);
    va_end(arguments);
    join(error, prefix, ": ", error->message);
}

void tp_error_append(tp_error *error, const char *format, ...) {
    if (!error)
        return;
    char addition[sizeof error->message];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(addition, sizeof addition, format, arguments);
    va_end(arguments);
    join(error, error->message, error->message[0] ? "; " : "", addition);
}

void tp_error_system(tp_error *error, const char *subject) {
    tp_error_set(error, "%s", strerror(errno));
    tp_error_prefix(error, "%s", subject);
}
