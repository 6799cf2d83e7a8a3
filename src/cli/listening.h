#pragma once

/* What `listen` and `ssh` share. */

#include "cli/cli.h"

/* Appends the path of a socket in a folder that only this user can enter, which it makes. */
bool cli_socket_path(invocation *call, const char *name, tp_buffer *path);

/* Appends a name for the host's end that no one can guess. */
void cli_far_socket(const char *prefix, tp_buffer *path);

/* Returns a descriptor that becomes readable on those signals, the list ending with 0; or -1. */
int cli_stop_on(invocation *call, const int *signals);
