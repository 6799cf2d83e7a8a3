#pragma once

#include <sys/types.h>

/* Starts ffmpeg on a file's first sound track. Returns a pipe that carries it as Sun AU, a format that needs
 * no length beforehand, or -1 if ffmpeg is not installed. */
int tp_ffmpeg_start(const char *path, pid_t *process);
void tp_ffmpeg_stop(pid_t process);
