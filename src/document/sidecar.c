#include "document/sidecar.h"

#include "base/clock.h"
#include "base/text.h"
#include "document/places.h"
#include "io/encoding.h"
#include "io/file.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <string.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

enum { LOCK_TRIES = 5, EVICTION_TRIES = 200 };

void sidecar_beside(const char *recording, tp_buffer *path) {
    tp_buffer_format(path, "%s" TP_SIDECAR_EXTENSION, recording);
}

bool sidecar_own_copy(const char *recording, tp_buffer *path) {
    if (!place_path(PLACE_DATA, "sidecars", path))
        return false;
    place_absolute(recording, path);
    tp_buffer_text(path, TP_SIDECAR_EXTENSION);
    return !path->failed;
}

void sidecar_source(const char *recording, tp_buffer *path) {
    struct stat status;
    if (sidecar_own_copy(recording, path) && lstat(path->data, &status) == 0)
        return;
    tp_buffer_truncate(path, 0);
    sidecar_beside(recording, path);
}

/* Root may write anywhere, but should still leave alone what was made read-only. */
static bool is_read_only(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && (access(path, W_OK) != 0 || !(status.st_mode & 0222));
}

void sidecar_target(const char *recording, tp_buffer *path) {
    tp_buffer folder = {0}, own = {0};
    sidecar_source(recording, path);
    tp_path_beside(&folder, recording, ".");
    if ((is_read_only(tp_buffer_string(&folder)) || is_read_only(tp_buffer_string(path))) &&
        sidecar_own_copy(recording, &own)) {
        tp_buffer_truncate(path, 0);
        tp_buffer_text(path, own.data);
    }
    tp_buffer_free(&folder);
    tp_buffer_free(&own);
}

tp_sidecar_state sidecar_read(const char *path, work *read, tp_error *error) {
    *read = (work){0};
    tp_buffer text;
    tp_read_options strict = tp_read_defaults();
    strict.encoding = "UTF-8";
    if (!tp_text_read(path, strict, &text, error))
        return TP_SIDECAR_DAMAGED;
    const tp_sidecar_state state = tp_sidecar_parse(text.data, &read->labels, &read->fields, error);
    if (state != TP_SIDECAR_GOOD)
        tp_error_prefix(error, "%s", path);
    tp_buffer_free(&text);
    return state;
}

bool sidecar_set_aside(const char *path, const char *reason, tp_buffer *kept_as, tp_error *error) {
    unsigned number = 0;
    do {
        tp_buffer_truncate(kept_as, 0);
        tp_buffer_format(kept_as, "%s.%s-%u", path, reason, ++number);
    } while (!kept_as->failed && tp_file_exists(kept_as->data));
    return tp_buffer_ok(kept_as, error) && (rename(path, kept_as->data) == 0 || tp_fail_system(error, path));
}

/* Drafts that a killed process left. Only the lock's holder writes them. */
static void remove_drafts(const char *sidecar) {
    tp_buffer folder_path = {0}, prefix = {0};
    tp_path_beside(&folder_path, sidecar, ".");
    tp_buffer_format(&prefix, ".%s.", tp_path_name(sidecar));
    DIR *folder = prefix.failed ? NULL : opendir(tp_buffer_string(&folder_path));
    for (const struct dirent *item; folder && (item = readdir(folder));)
        if (tp_starts_with(item->d_name, prefix.data) && tp_ends_with(item->d_name, ".tmp"))
            unlinkat(dirfd(folder), item->d_name, 0);
    if (folder)
        closedir(folder);
    tp_buffer_free(&folder_path);
    tp_buffer_free(&prefix);
}

static void sign_lock(int descriptor, const char *sidecar) {
    if (lseek(descriptor, 0, SEEK_END) > 0)
        remove_drafts(sidecar);
    char host[64] = "", holder[128];
    gethostname(host, sizeof host - 1);
    const int length = snprintf(holder, sizeof holder, "process %ld on %s", (long)getpid(), host);
    if (ftruncate(descriptor, 0) == 0 && lseek(descriptor, 0, SEEK_SET) == 0)
        tp_write_all(descriptor, holder, (size_t)length);
}

bool sidecar_lock_take(const char *sidecar, sidecar_lock *lock, tp_error *error) {
    *lock = (sidecar_lock){.descriptor = -1};
    tp_path_beside(&lock->path, sidecar, ".");
    tp_buffer_format(&lock->path, "%s.lock", tp_path_name(sidecar));
    if (lock->path.failed || !tp_file_make_parents(sidecar, NULL))
        return true;
    for (int try = 0; try < LOCK_TRIES; try++) {
        int descriptor = open(lock->path.data, O_RDWR | O_CREAT | O_CLOEXEC | O_NOFOLLOW, 0666);
        if (descriptor < 0 && (descriptor = open(lock->path.data, O_RDONLY | O_CLOEXEC | O_NOFOLLOW)) < 0)
            return true;
        if (flock(descriptor, LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
            char holder[128] = "";
            const bool named = read(descriptor, holder, sizeof holder - 1) > 0;
            close(descriptor);
            tp_buffer_free(&lock->path);
            return tp_fail(error, "another Tropos has this recording open (%s)", named ? holder : "just now");
        }
        /* A holder that has just quit may have removed the file that was locked here. */
        struct stat held, named;
        if (fstat(descriptor, &held) == 0 && stat(lock->path.data, &named) == 0 &&
            held.st_ino == named.st_ino) {
            sign_lock(lock->descriptor = descriptor, sidecar);
            return true;
        }
        close(descriptor);
    }
    return true;
}

void sidecar_lock_drop(sidecar_lock *lock) {
    if (lock->descriptor >= 0) {
        unlink(lock->path.data);
        close(lock->descriptor);
    }
    tp_buffer_free(&lock->path);
    lock->descriptor = -1;
}

bool sidecar_evict(const char *sidecar, tp_error *error) {
    sidecar_lock lock;
    tp_error held;
    bool signalled = false;
    for (int try = 0; !sidecar_lock_take(sidecar, &lock, &held); try++, tp_sleep_s(0.02)) {
        char host[64] = "", ending[80];
        gethostname(host, sizeof host - 1);
        snprintf(ending, sizeof ending, " on %s)", host);
        const char *number = strstr(held.message, "(process ");
        const long holder = number ? strtol(number + strlen("(process "), NULL, 10) : 0;
        if (try == EVICTION_TRIES)
            return tp_fail(error, "%s, and has not ended", held.message);
        if (!signalled && (holder <= 1 || holder == getpid() || !tp_ends_with(held.message, ending) ||
                           kill((pid_t)holder, SIGHUP) != 0))
            return tp_fail(error, "%s, and it is not yours to end from here", held.message);
        if (!signalled)
            kill((pid_t)holder, SIGCONT); /* it may be suspended */
        signalled = true;
    }
    sidecar_lock_drop(&lock);
    return true;
}
