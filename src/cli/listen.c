#include "base/random.h"
#include "base/wake.h"
#include "cli/listening.h"
#include "play/listener.h"
#include "play/remote.h"

#include <errno.h>
#include <inttypes.h>
#include <signal.h>
#include <sys/stat.h>

static int stop_ends[2];

bool cli_socket_path(invocation *call, const char *name, tp_buffer *path) {
    struct stat status;
    tp_buffer_format(path, "/tmp/tropos-%lu", (unsigned long)geteuid());
    if (!tp_buffer_ok(path, &call->error))
        return false;
    if (mkdir(path->data, 0700) != 0 && errno != EEXIST)
        return tp_fail_system(&call->error, path->data);
    if (lstat(path->data, &status) != 0 || !S_ISDIR(status.st_mode) || status.st_uid != geteuid() ||
        status.st_mode & 077)
        return tp_fail(&call->error, "%s is not a folder of yours alone; remove it", path->data);
    tp_buffer_format(path, "/%s", name);
    return tp_buffer_ok(path, &call->error);
}

void cli_far_socket(const char *prefix, tp_buffer *path) {
    tp_random random = {wire_clock_us() ^ (uint64_t)getpid() << 40};
    FILE *entropy = fopen("/dev/urandom", "rb");
    if (entropy && fread(&random.state, sizeof random.state, 1, entropy) != 1)
        random.state++;
    if (entropy)
        fclose(entropy);
    tp_buffer_format(path, "%s%016" PRIx64, prefix, tp_random_bits(&random));
}

static void note_stop(int number) {
    (void)number;
    const int cause = errno;
    tp_write_all(stop_ends[1], "", 1);
    errno = cause;
}

int cli_stop_on(invocation *call, const int *signals) {
    if (!tp_wake_pipe(stop_ends, &call->error))
        return -1;
    for (; *signals; signals++)
        sigaction(*signals, &(struct sigaction){.sa_handler = note_stop, .sa_flags = SA_NOCLDSTOP}, NULL);
    signal(SIGPIPE, SIG_IGN);
    return stop_ends[0];
}

static void say(const char *what) {
    cli_say("%s", what);
}

static int take_socket(invocation *call, const char *path) {
    struct stat status;
    const int other = socket_connect(path);
    if (other >= 0) {
        close(other);
        tp_error_set(&call->error, "%s: another listener is there", path);
        return -1;
    }
    if (lstat(path, &status) == 0 && S_ISSOCK(status.st_mode))
        unlink(path);
    const int socket = socket_listen(path);
    if (socket < 0)
        tp_error_system(&call->error, path);
    return socket;
}

static bool run(invocation *call) {
    tp_buffer path = {0}, far = {0};
    const char *named = cli_flag(call, "socket"), *device = cli_flag(call, "device");
    if (named)
        tp_buffer_text(&path, named);
    const int stop = named || cli_socket_path(call, "listener", &path)
                         ? cli_stop_on(call, (const int[]){SIGINT, SIGTERM, SIGHUP, 0})
                         : -1;
    const int socket = stop >= 0 ? take_socket(call, tp_buffer_string(&path)) : -1;
    if (socket >= 0) {
        cli_far_socket(REMOTE_SOCKET_PREFIX, &far);
        printf("Listening until Ctrl-C. Log in with this, or add -N to run it beside a login that is open:\n "
               " ssh -R %s:%s HOST\n",
               tp_buffer_string(&far), path.data);
        fflush(stdout);
        listener_run(socket, stop, &(listener_options){device_open, device ? device : "", say});
        close(socket);
        unlink(path.data);
    }
    tp_buffer_free(&path);
    tp_buffer_free(&far);
    return socket >= 0;
}

const subcommand listen_command = {
    "listen",
    "",
    "Play here for a Tropos in any SSH login, by the ssh -R line that it prints",
    NULL,
    0,
    0,
    {{"device", "NAME", "the sound device, by number or part of its name", NULL},
     {"socket", "PATH", "listen there, not in /tmp/tropos-UID/", NULL}},
    .run = run,
};
