#include "io/ffmpeg.h"

#include "base/buffer.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

extern char **environ;

int tp_ffmpeg_start(const char *path, pid_t *process) {
    int ends[2];
    if (pipe(ends) != 0)
        return -1;
    fcntl(ends[0], F_SETFD, FD_CLOEXEC);
    fcntl(ends[1], F_SETFD, FD_CLOEXEC);
    /* "file:" and the white list keep a name or a playlist from sending ffmpeg to the network. */
    tp_buffer input = {0};
    tp_buffer_format(&input, "file:%s", path);
    const char *const words[] = {
        "ffmpeg", "-nostdin", "-protocol_whitelist", "file", "-i", input.data, "-map",
        "0:a:0",  "-c:a",     "pcm_f32be",           "-f",   "au", "-",        NULL};
    posix_spawn_file_actions_t actions;
    posix_spawn_file_actions_init(&actions);
    posix_spawn_file_actions_adddup2(&actions, ends[1], STDOUT_FILENO);
    posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
    posix_spawn_file_actions_addopen(&actions, STDERR_FILENO, "/dev/null", O_WRONLY, 0);
    const bool started =
        input.data && posix_spawnp(process, words[0], &actions, NULL, (char *const *)words, environ) == 0;
    posix_spawn_file_actions_destroy(&actions);
    tp_buffer_free(&input);
    close(ends[1]);
    if (started)
        return ends[0];
    close(ends[0]);
    *process = 0;
    return -1;
}

void tp_ffmpeg_stop(pid_t process) {
    kill(process, SIGKILL);
    while (waitpid(process, NULL, 0) < 0 && errno == EINTR)
        continue;
}
