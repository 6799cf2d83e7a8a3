#pragma once

/* A real sshd on loopback, for this user, with its own keys; and a slow line to it. */

#include "support/screen.h"

/* `extra` is more lines of sshd_config. Afterwards "-F ssh_config host" logs in, and there the sound device
 * is missing, as on a server. */
void host_start(const char *extra);

/* Puts a relay before it that delays each way by that long, give or take the jitter. "-F ssh_config far" goes
 * through it. Returns its process. */
int relay_start(double delay_s, double jitter_s);
