/* Runs the system's ssh with a Unix socket forwarded back to a listener in this process. */
#include "base/numbers.h"
#include "cli/listening.h"
#include "play/listener.h"

#include <errno.h>
#include <langinfo.h>
#include <signal.h>
#include <spawn.h>
#include <string.h>
#include <sys/wait.h>
#include <termios.h>
#include <unistd.h>

extern char **environ;

enum { NOT_FORWARDED = 97, NOT_EXECUTABLE = 126, NOT_FOUND = 127, SSH_FAILED = 255 };

/* For sh on the host, whatever the login shell is. sshd would leave the socket behind. */
static const char WRAPPER[] = "test -S \"$TROPOS_SOCKET\" || exit 97; trap : HUP INT QUIT; \"$@\"; "
                              "status=$?; rm -f \"$TROPOS_SOCKET\"; exit $status";

/* What a Tropos that was cut off could not undo: mouse and paste modes, colours, the cursor, the second
 * screen. */
static const char TERMINAL_RESET[] =
    "\033[?2004l\033[?1006l\033[?1002l\033[m\033[?25h\033[?1l\033>\033[?1049l\r\n";

/* Quoted, a tilde means nothing. A login starts at home, so "." does as well. */
static void add_word(tp_buffer *line, const char *word) {
    tp_buffer_text(line, tp_starts_with(word, "~/") ? " ." : " ");
    tp_buffer_shell(line, word + tp_starts_with(word, "~/"));
}

static void compose_remote_line(const char *far, char *const *arguments, size_t count, tp_buffer *line) {
    static const char *const about_the_terminal[] = {"NO_COLOR", "VTE_VERSION", "KONSOLE_VERSION",
                                                     "TERM_PROGRAM"};
    const char *program = getenv("TROPOS_REMOTE");
    tp_buffer_format(line, "exec env TROPOS_SOCKET=%s%s", far,
                     strcmp(nl_langinfo(CODESET), "UTF-8") == 0 ? " TROPOS_UTF8=1" : "");
    for (size_t i = 0; i < TP_COUNT(about_the_terminal); i++) {
        const char *value = getenv(about_the_terminal[i]);
        if (value) {
            tp_buffer_format(line, " %s=", about_the_terminal[i]);
            tp_buffer_shell(line, value);
        }
    }
    tp_buffer_text(line, " sh -c");
    add_word(line, WRAPPER);
    add_word(line, "sh");
    add_word(line, program && *program ? program : "tropos");
    for (size_t i = 0; i < tp_max_size(count, 1); i++)
        add_word(line, count ? arguments[i] : ".");
}

static bool start_ssh(invocation *call, size_t own_words, const char *near, pid_t *child) {
    tp_buffer far = {0}, forward = {0}, line = {0};
    cli_far_socket("/tmp/tropos-ssh-", &far);
    tp_buffer_format(&forward, "%s:%s", tp_buffer_string(&far), near);
    const size_t skipped = tp_min_size(own_words + 1, call->operand_count);
    compose_remote_line(tp_buffer_string(&far), call->operands + skipped, call->operand_count - skipped,
                        &line);
    /* The keep-alives notice a dead link within 20 seconds. */
    const char *const ours[] = {"ssh", isatty(STDIN_FILENO) && isatty(STDOUT_FILENO) ? "-t" : "-T",
                                "-R",  forward.data,
                                "-o",  "ServerAliveInterval=5",
                                "-o",  "ServerAliveCountMax=3"};
    const char **words = tp_alloc(TP_COUNT(ours) + own_words + 2, sizeof *words, &call->error);
    bool ok = words && tp_buffer_ok(&forward, &call->error) && tp_buffer_ok(&line, &call->error);
    if (ok) {
        memcpy((void *)words, ours, sizeof ours);
        memcpy((void *)(words + TP_COUNT(ours)), call->operands, own_words * sizeof *words);
        words[TP_COUNT(ours) + own_words] = line.data;
        posix_spawn_file_actions_t actions;
        posix_spawn_file_actions_init(&actions);
        posix_spawn_file_actions_adddup2(&actions, cli_message_descriptor(), STDERR_FILENO);
        errno = posix_spawnp(child, "ssh", &actions, NULL, (char *const *)words, environ);
        ok = errno == 0 || tp_fail_system(&call->error, "cannot run ssh (install OpenSSH's client)");
        posix_spawn_file_actions_destroy(&actions);
    }
    free((void *)words);
    tp_buffer_free(&far);
    tp_buffer_free(&forward);
    tp_buffer_free(&line);
    return ok;
}

static bool explain(invocation *call, int code, bool started) {
    if (code == NOT_FORWARDED)
        return tp_fail(
            &call->error,
            "the host refused to forward the sound. Its sshd_config needs AllowStreamLocalForwarding yes and "
            "AllowTcpForwarding yes, and your key there must not be restricted. Without sound: ssh -t HOST "
            "tropos FILE");
    if (code == NOT_FOUND || code == NOT_EXECUTABLE)
        return tp_fail(&call->error, "there is no Tropos on the host's PATH. Install it there, or name it: "
                                     "TROPOS_REMOTE=/path/to/tropos tropos ssh ...");
    if (code == SSH_FAILED && started)
        return tp_fail(
            &call->error,
            "the link has dropped. The host has every edit that reached it; if the recording opens "
            "read-only next time, :take-over ends the Tropos that was left there");
    if (code == SSH_FAILED)
        return tp_fail(&call->error, "ssh could not log in; its own message is above");
    call->status = code;
    return code == 0;
}

static bool attend(invocation *call, size_t own_words, const char *near, int socket) {
    struct termios modes;
    const bool on_terminal = tcgetattr(STDIN_FILENO, &modes) == 0;
    const int stop = cli_stop_on(call, (const int[]){SIGCHLD, SIGINT, SIGTERM, SIGHUP, 0});
    const char *device = getenv("TROPOS_DEVICE");
    pid_t child;
    if (stop < 0 || !start_ssh(call, own_words, near, &child))
        return false;
    const bool started =
        listener_run(socket, stop, &(listener_options){device_open, device ? device : "", NULL}) > 0;
    int status = 0;
    kill(child, SIGTERM); /* nothing, if it is its end that stopped the listener */
    while (waitpid(child, &status, 0) < 0 && errno == EINTR)
        continue;
    const int code = WIFEXITED(status) ? WEXITSTATUS(status) : SSH_FAILED;
    if (code == SSH_FAILED && started && on_terminal) {
        tcsetattr(STDIN_FILENO, TCSAFLUSH, &modes);
        tp_write_all(STDOUT_FILENO, TERMINAL_RESET, sizeof TERMINAL_RESET - 1);
    }
    return explain(call, code, started);
}

static bool run(invocation *call) {
    size_t own_words = 0;
    while (own_words < call->operand_count && strcmp(call->operands[own_words], "--") != 0)
        own_words++;
    if (!own_words)
        return cli_fail_usage(call, "name a host before --");
    tp_buffer name = {0}, near = {0};
    cli_far_socket("ssh-", &name);
    bool ok = cli_socket_path(call, tp_buffer_string(&name), &near);
    const int socket = ok ? socket_listen(near.data) : -1;
    ok = ok && (socket >= 0 || tp_fail_system(&call->error, near.data)) &&
         attend(call, own_words, near.data, socket);
    if (socket >= 0) {
        close(socket);
        unlink(near.data);
    }
    tp_buffer_free(&name);
    tp_buffer_free(&near);
    return ok;
}

const subcommand ssh_command = {
    "ssh",
    "[SSH OPTIONS] HOST -- ARGS",
    "Run Tropos on that host and hear it here",
    NULL,
    1,
    SIZE_MAX,
    .raw = true,
    .run = run,
};
