#include "ui/command.h"

#include "base/parse.h"

#include <string.h>

const command_group *const command_groups[] = {
#define GROUP(name) &name##_commands,
#include "ui/commands/groups.def"
#undef GROUP
    NULL};

const command *command_named(const char *name) {
    for (const command_group *const *group = command_groups; *group; group++)
        for (const command *c = (*group)->commands; c->name; c++)
            if (tp_same_word(c->name, name))
                return c;
    return NULL;
}

static bool dispatch(app *a, char *rest, tp_error *error) {
    const char *name = tp_next_word(&rest);
    const command *c = name ? command_named(name + (*name == ':')) : NULL;
    if (!c)
        return !name || tp_fail(error, "no command \"%.40s\"; ? lists them", name);
    if (!a->tabs.count && !(c->flags & NEEDS_NOTHING))
        return tp_fail(error, "%s needs an open recording", c->name);
    rest = tp_trim(rest);
    if (*rest && !*c->arguments)
        return tp_fail(error, "%s takes no arguments", c->name);
    error->message[0] = '\0';
    if (c->run(a, rest, error))
        return true;
    /* A handler that says nothing was given arguments that it could not use. */
    return error->message[0] ? false : tp_fail(error, "usage: :%s %s", c->name, c->arguments);
}

bool command_run(app *a, const char *line, tp_error *error) {
    tp_buffer original = {0}, working = {0}; /* the line may belong to something that the command frees */
    tp_buffer_text(&original, line);
    tp_buffer_text(&working, line);
    a->must_wait = false;
    bool ok =
        tp_buffer_ok(&original, error) && tp_buffer_ok(&working, error) && dispatch(a, working.data, error);
    if (!ok && a->must_wait) {
        app_say(a, "waiting: %s (Esc gives up)", error->message);
        tp_buffer_free(&a->deferred);
        a->deferred = original;
        original = (tp_buffer){0};
        ok = true;
    }
    tp_buffer_free(&original);
    tp_buffer_free(&working);
    return ok;
}

bool command_run_and_report(app *a, const char *line) {
    tp_error error;
    if (command_run(a, line, &error))
        return true;
    app_warn(a, "%s", error.message);
    return false;
}

void command_retry(app *a) {
    tp_buffer line = a->deferred;
    if (!line.size || a->prompt.type)
        return;
    a->deferred = (tp_buffer){0};
    if (a->message_style != INK_WARNING)
        a->message.message[0] = '\0';
    command_run_and_report(a, line.data);
    tp_buffer_free(&line);
}

bool command_run_script(app *a, const char *text, const char *name, tp_error *error) {
    char *copy = strdup(text), *rest = copy;
    if (!copy)
        return tp_fail_memory(error);
    tp_error faults = {""}, fault;
    size_t number = 1;
    for (char *line; (line = tp_next_line(&rest)); number++)
        if (*tp_skip_space(line) != '#' && !command_run(a, line, &fault))
            tp_error_append(&faults, "%s: line %zu: %s", name, number, fault.message);
    free(copy);
    return !faults.message[0] || tp_fail(error, "%s", faults.message);
}

bool take_time(char **rest, double *seconds, tp_error *error) {
    const char *word = tp_next_word(rest);
    return word && (tp_parse_time(word, seconds) ||
                    tp_fail(error, "\"%.40s\" is not a time such as 62.5 or 1:02.5", word));
}

bool take_number(char **rest, double *value, tp_error *error) {
    const char *word = tp_next_word(rest);
    return !word || (tp_parse_number(word, value) && fabs(*value) <= 1e6) ||
           tp_fail(error, "\"%.40s\" is not a usable number", word);
}

bool take_choice(char **rest, const char *choices, int *choice, tp_error *error) {
    const char *word = tp_next_word(rest);
    if (word && tp_choice_index(choices, word) < 0)
        return tp_fail(error, "\"%.40s\" is not one of %s", word, choices);
    *choice = word ? tp_choice_index(choices, word) : *choice;
    return true;
}

bool take_path(char *rest, tp_buffer *path, tp_error *error) {
    rest = take_last(rest);
    const char *home = getenv("HOME");
    const bool in_home = home && rest[0] == '~' && (!rest[1] || rest[1] == '/');
    *path = (tp_buffer){0};
    if (*rest)
        tp_buffer_format(path, "%s%s", in_home ? home : "", rest + in_home);
    return *rest && tp_buffer_ok(path, error);
}

const void *command_need(app *a, const void *result, tp_error *error) {
    if (!result) {
        *error = studies_missed(a->studies)->explanation;
        a->must_wait = !studies_missed(a->studies)->failed;
    }
    return result;
}

char *take_word(char **rest) {
    *rest += tp_skip_space(*rest) - *rest;
    char *word = *rest, *close = *word == '"' ? strchr(word + 1, '"') : NULL;
    if (!close || (close[1] && close[1] != ' '))
        return tp_next_word(rest);
    *close = '\0';
    *rest = close + 1;
    return word + 1;
}

char *take_last(char *rest) {
    rest = tp_trim(rest);
    const size_t length = strlen(rest);
    if (length < 2 || !strchr("\"'", rest[0]) || rest[length - 1] != rest[0])
        return rest;
    rest[length - 1] = '\0';
    return rest + 1;
}
