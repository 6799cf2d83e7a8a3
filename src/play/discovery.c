/* Finding where the sound should go. */
#include "base/array.h"
#include "play/remote.h"
#include "play/wire.h"

#include <errno.h>
#include <glob.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum { MOST_SOCKETS = 32 };

bool remote_is_ssh_login(void) {
    return getenv("SSH_CONNECTION") || getenv("SSH_TTY");
}

/* Sockets of this user's, the newest first. Another user's would be a way to overhear. */
static size_t connect_to_all(int *descriptors) {
    const char *pattern = getenv("TROPOS_SOCKET");
    glob_t found;
    if (glob(pattern && *pattern ? pattern : REMOTE_SOCKET_PREFIX "*", 0, NULL, &found) != 0)
        return 0;
    tp_ranked own[MOST_SOCKETS];
    size_t count = 0, connected = 0;
    for (size_t i = 0; i < found.gl_pathc && count < MOST_SOCKETS; i++) {
        struct stat status;
        if (lstat(found.gl_pathv[i], &status) == 0 && S_ISSOCK(status.st_mode) && status.st_uid == geteuid())
            own[count++] = (tp_ranked){i, -(double)status.st_mtime};
    }
    tp_rank(own, count);
    for (size_t i = 0; i < count; i++) {
        const char *path = found.gl_pathv[own[i].index];
        chmod(path, 0600); /* in case the server's StreamLocalBindMask is looser than its default */
        if ((descriptors[connected] = socket_connect(path)) >= 0)
            connected++;
        else if (errno == ECONNREFUSED && !pattern) /* sshd leaves its sockets behind */
            unlink(path);
    }
    globfree(&found);
    return connected;
}

bool remote_announce(void) {
    int descriptors[MOST_SOCKETS];
    const size_t count = connect_to_all(descriptors);
    for (size_t i = 0; i < count; i++)
        close(descriptors[i]);
    return count > 0;
}

output *output_open_best(const char *device, tp_error *error) {
    int descriptors[MOST_SOCKETS];
    const size_t count = *device ? 0 : connect_to_all(descriptors);
    output *out = NULL;
    for (size_t i = 0; i < count; i++) {
        if (out)
            close(descriptors[i]);
        else
            out = remote_open(descriptors[i], error);
    }
    if (count)
        return out;
    out = device_open(strcmp(device, "local") == 0 ? "" : device, error);
    if (!out && remote_is_ssh_login())
        tp_error_append(error, REMOTE_HINT);
    return out;
}
