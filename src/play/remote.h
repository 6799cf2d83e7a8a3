#pragma once

/* Sound for a user at the far end of SSH. */

#include "play/output.h"

/* Where `ssh -R` is told to put the socket for `tropos listen`, and so where one is sought. */
#define REMOTE_SOCKET_PREFIX "/tmp/tropos-sound-"
#define REMOTE_HINT                                                                                          \
    "to hear it on your own machine, start it there with: tropos ssh HOST -- FILE (or see tropos listen "    \
    "--help)"

/* Takes over a connected socket, and waits for the listener's hello. */
output *remote_open(int descriptor, tp_error *error);

/* The newest listener of this user's that answers, if `device` is empty and there is one; otherwise that
 * device, or with "local" the default one. Listeners are sought at $TROPOS_SOCKET, a pattern, or else at the
 * prefix. */
output *output_open_best(const char *device, tp_error *error);

/* Lets a listener know that Tropos has started. Returns whether there is one. */
bool remote_announce(void);

bool remote_is_ssh_login(void);
