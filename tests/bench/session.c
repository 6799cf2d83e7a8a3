#include "base/clock.h"
#include "bench/bench.h"
#include "io/file.h"

#include <fcntl.h>
#include <poll.h>
#include <sys/ioctl.h>
#include <sys/wait.h>
#include <unistd.h>

session session_start(const char *line) {
    session s = {.master = posix_openpt(O_RDWR | O_NOCTTY), .started_s = tp_now_s()};
    check(s.master >= 0 && grantpt(s.master) == 0 && unlockpt(s.master) == 0);
    ioctl(s.master, TIOCSWINSZ, &(struct winsize){.ws_row = 40, .ws_col = 120});
    const char *terminal = ptsname(s.master);
    s.child = background("TERM=xterm-256color exec %s <%s >%s", line, terminal, terminal);
    return s;
}

bool session_frame(session *s, double seconds) {
    static const char request[] = "\033[5n";
    const size_t before = s->frames;
    for (const double until_s = tp_now_s() + seconds; s->frames == before && tp_now_s() < until_s;) {
        char chunk[1 << 16];
        const ssize_t size = poll(&(struct pollfd){s->master, POLLIN, 0}, 1, seconds < 0.01 ? 1 : 5) > 0
                                 ? read(s->master, chunk, sizeof chunk)
                                 : 0;
        for (ssize_t i = 0; i < size; i++) {
            s->bytes++;
            tp_buffer_char(&s->seen, chunk[i]);
            s->matched = chunk[i] == request[s->matched] ? s->matched + 1 : chunk[i] == request[0];
            if (s->matched == sizeof request - 1) {
                s->matched = 0;
                s->frames++;
                s->frame_s = tp_now_s();
                tp_write_all(s->master, "\033[0n", 4);
            }
        }
    }
    return s->frames > before;
}

void session_watch(session *s, double seconds) {
    for (const double until_s = tp_now_s() + seconds; tp_now_s() < until_s;)
        session_frame(s, until_s - tp_now_s());
}

void session_settle(session *s) {
    while (session_frame(s, 0.5) || !s->frames)
        check(tp_now_s() - s->started_s < 600);
}

double session_await(session *s, const char *text) {
    while (!strstr(tp_buffer_string(&s->seen), text))
        if (!session_frame(s, patience_s()))
            fail_at(__FILE__, __LINE__, "\"%s\" never showed", text);
    return s->frame_s - s->started_s;
}

double session_key(session *s, const char *keys) {
    const double sent_s = tp_now_s();
    tp_write_all(s->master, keys, strlen(keys));
    return session_frame(s, 0.5) ? s->frame_s - sent_s : 0;
}

double session_cpu_s(const session *s) {
    clockid_t clock;
    struct timespec used;
    check(clock_getcpuclockid(s->child, &clock) == 0 && clock_gettime(clock, &used) == 0);
    return (double)used.tv_sec + 1e-9 * (double)used.tv_nsec;
}

double session_end(session *s) {
    const double peak_mb =
        strtod(shell("sed -n 's/VmHWM://p' /proc/%ld/status", (long)s->child).out, NULL) / 1024;
    tp_write_all(s->master, "q", 1);
    while (waitpid(s->child, NULL, WNOHANG) == 0)
        session_frame(s, 0.05);
    close(s->master);
    tp_buffer_free(&s->seen);
    return peak_mb;
}
