#pragma once

/* A pipe by which a signal handler or another thread ends a poll. Neither end blocks. */

#include "base/error.h"

#include <fcntl.h>
#include <unistd.h>

static inline bool tp_wake_pipe(int ends[2], tp_error *error) {
    if (pipe(ends) != 0)
        return tp_fail_system(error, "cannot make a pipe");
    for (size_t i = 0; i < 2; i++) {
        fcntl(ends[i], F_SETFL, O_NONBLOCK);
        fcntl(ends[i], F_SETFD, FD_CLOEXEC);
    }
    return true;
}
