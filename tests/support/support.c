#include "support/support.h"

#include "base/clock.h"
#include "base/parse.h"
#include "io/file.h"

#include <locale.h>
#include <signal.h>
#include <sys/wait.h>
#include <unistd.h>

tp_error error;

static char scratch[64];
static TP_LIST(void *) kept;
static TP_LIST(pid_t) children;

#define FORMAT(text, format)                                                                                 \
    char text[8192];                                                                                         \
    va_list arguments;                                                                                       \
    va_start(arguments, format);                                                                             \
    vsnprintf(text, sizeof(text), format, arguments);                                                        \
    va_end(arguments)

void fail_at(const char *file, int line, const char *format, ...) {
    FORMAT(text, format);
    fprintf(stderr, "%s:%d: %s\n", file, line, text);
    _fail(file, line);
    abort();
}

void check_near_at(const char *file, int line, double value, double wanted, double tolerance) {
    if (!(fabs(value - wanted) <= tolerance))
        fail_at(file, line, "%.9g is not within %g of %.9g", value, tolerance, wanted);
}

void check_holds_at(const char *file, int line, const char *text, const char *wanted) {
    if (!strstr(text, wanted))
        fail_at(file, line, "\"%s\" is not in:\n%s", wanted, text);
}

void *keep(void *memory) {
    check(memory && TP_PUSH(kept, memory));
    return memory;
}

char *text_of(const char *format, ...) {
    FORMAT(text, format);
    return keep(strdup(text));
}

char *read_file(const char *path) {
    tp_buffer contents;
    check_ok(tp_file_read(path, &contents, &error));
    return keep(contents.data);
}

void write_bytes(const char *path, const void *bytes, size_t size) {
    check_ok(tp_file_make_parents(path, &error));
    FILE *file = fopen(path, "wb");
    check(file && fwrite(bytes, 1, size, file) == size && fclose(file) == 0);
}

void write_file(const char *path, const char *text) {
    write_bytes(path, text, strlen(text));
}

size_t count_of(const char *text, const char *part) {
    size_t count = 0;
    for (const size_t length = strlen(part); *text; text++)
        count += *text == *part && strncmp(text, part, length) == 0;
    return count;
}

static pid_t spawn(const char *line) {
    const pid_t child = fork();
    check(child >= 0);
    if (child == 0) {
        setsid();
        execl("/bin/sh", "sh", "-c", line, (char *)NULL);
        _exit(127);
    }
    return child;
}

static int wait_for(pid_t child) {
    int status;
    check(waitpid(child, &status, 0) == child);
    return WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status);
}

outcome shell(const char *format, ...) {
    FORMAT(line, format);
    const char *out = text_of("%s/.out", scratch), *err = text_of("%s/.err", scratch);
    const int status = wait_for(spawn(text_of("exec </dev/null >%s 2>%s; %s", out, err, line)));
    return (outcome){status, read_file(out), read_file(err)};
}

char *tropos(const char *format, ...) {
    FORMAT(words, format);
    const outcome result = shell("\"$TROPOS\" %s", words);
    if (result.status)
        fail_at(__FILE__, __LINE__, "tropos %s: exit %d: %s", words, result.status, result.err);
    return result.out;
}

int background(const char *format, ...) {
    FORMAT(line, format);
    const pid_t child = spawn(text_of("exec </dev/null >>%s/.background 2>&1; %s", scratch, line));
    check(TP_PUSH(children, child));
    return child;
}

int fork_adopted(void) {
    const pid_t child = fork();
    check(child == 0 ? setsid() > 0 : child > 0 && TP_PUSH(children, child));
    return child;
}

void await_shell(const char *format, ...) {
    FORMAT(line, format);
    for (const double until_s = tp_now_s() + patience_s(); shell("%s", line).status; tp_sleep_s(0.02))
        if (tp_now_s() > until_s)
            fail_at(__FILE__, __LINE__, "never true: %s\n%s", line,
                    shell("tail -20 %s/.background", scratch).out);
}

void check_success_at(const char *file, int line, outcome done) {
    if (done.status)
        fail_at(file, line, "exit %d: %s", done.status, done.err);
}

double csv_number(const char *csv, size_t row, size_t column) {
    for (size_t i = 0; i <= row + column; i++) {
        csv = strchr(csv, i <= row ? '\n' : ',');
        check(csv);
        csv++;
    }
    double value;
    check(tp_parse_number(text_of("%.*s", (int)strcspn(csv, ",\n"), csv), &value));
    return value;
}

int enter_scratch(void **state) {
    (void)state;
    /* Short, since sockets will be made in it. */
    snprintf(scratch, sizeof scratch, "/tmp/tropos-test-XXXXXX");
    if (!mkdtemp(scratch) || chdir(scratch) != 0)
        return 1;
    static const char *const unset[] = {
        "TMUX",        "NO_COLOR",        "SSH_CONNECTION", "SSH_TTY", "PULSE_SERVER", "LC_ALL", "LC_CTYPE",
        "VTE_VERSION", "KONSOLE_VERSION", "TERM_PROGRAM",   "DISPLAY", "MAKEFLAGS",    "TMPDIR"};
    static const char *const folders[][2] = {{"XDG_CACHE_HOME", "cache"}, {"XDG_CONFIG_HOME", "config"},
                                             {"XDG_DATA_HOME", "data"},   {"XDG_STATE_HOME", "state"},
                                             {"XDG_RUNTIME_DIR", ""},     {"HOME", ""}};
    for (size_t i = 0; i < TP_COUNT(unset); i++)
        unsetenv(unset[i]);
    for (size_t i = 0; i < TP_COUNT(folders); i++)
        setenv(folders[i][0], text_of("%s%s%s", scratch, *folders[i][1] ? "/" : "", folders[i][1]), true);
    setenv("TROPOS_SOCKET", text_of("%s/sound-*", scratch), true);
    setenv("LANG", "C.UTF-8", true);
    setlocale(LC_CTYPE, "C.UTF-8");
    /* No test may sound on the machine's own card, or start its sound server. */
    write_file(".asoundrc", "pcm.!default { type hw card 99 }\n");
    write_file("config/pulse/client.conf", "autospawn = no\n");
    return 0;
}

int leave_scratch(void **state) {
    (void)state;
    shell("for socket in %s/tmux*; do [ -S $socket ] && tmux -S $socket kill-server; done", scratch);
    while (children.count) {
        kill(-children.items[--children.count], SIGKILL);
        waitpid(children.items[children.count], NULL, 0);
    }
    /* A program that was just hung up on may still be writing as it leaves. */
    const bool left =
        chdir("/") == 0 &&
        wait_for(spawn(text_of("exec 2>/dev/null; chmod -R u+w %s; rm -rf %s || { sleep 1; rm -rf %s; }",
                               scratch, scratch, scratch))) == 0;
    while (kept.count)
        free(kept.items[--kept.count]);
    return !left;
}

double patience_s(void) {
    const char *asked = getenv("TROPOS_TEST_PATIENCE");
    double seconds;
    return asked && tp_parse_number(asked, &seconds) ? seconds : 60;
}
