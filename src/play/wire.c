#include "play/wire.h"

#include "base/clock.h"

#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <unistd.h>

#ifndef MSG_NOSIGNAL /* where it is missing, the program's ignoring SIGPIPE does as well */
#define MSG_NOSIGNAL 0
#endif

enum { HEADER_BYTES = 3, MOST_UNSENT_BYTES = 1 << 16, BACKLOG = 8 };

uint64_t wire_clock_us(void) {
    return (uint64_t)(tp_now_s() * 1e6);
}

wire wire_over(int descriptor) {
    fcntl(descriptor, F_SETFL, O_NONBLOCK);
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    return (wire){.descriptor = descriptor};
}

void wire_close(wire *w) {
    if (w->descriptor >= 0)
        close(w->descriptor);
    tp_buffer_free(&w->in);
    tp_buffer_free(&w->out);
    w->descriptor = -1;
}

void wire_put(wire *w, wire_type type, const void *body, size_t size) {
    tp_buffer_big(&w->out, (uint64_t)type << 16 | size, HEADER_BYTES);
    tp_buffer_bytes(&w->out, body, size);
}

void wire_put_numbers(wire *w, wire_type type, const char *sizes, const uint64_t *numbers) {
    tp_buffer body = {0};
    for (size_t i = 0; sizes[i]; i++)
        tp_buffer_big(&body, numbers[i], (size_t)(sizes[i] - '0'));
    wire_put(w, type, body.data, body.size);
    tp_buffer_free(&body);
}

void wire_put_hello(wire *w) {
    char body[sizeof WIRE_GREETING + 1] = WIRE_GREETING;
    body[sizeof WIRE_GREETING] = WIRE_VERSION;
    wire_put(w, WIRE_HELLO, body, sizeof body);
}

static void drop_front(tp_buffer *buffer, size_t size) {
    if (size)
        memmove(buffer->data, buffer->data + size, buffer->size - size);
    tp_buffer_truncate(buffer, buffer->size - size);
}

static bool would_wait(void) {
    return errno == EAGAIN || errno == EINTR;
}

bool wire_send(wire *w, tp_error *error) {
    const ssize_t sent = w->out.size ? send(w->descriptor, w->out.data, w->out.size, MSG_NOSIGNAL) : 0;
    if (sent < 0 && !would_wait())
        return tp_fail(error, "the link has dropped");
    drop_front(&w->out, sent > 0 ? (size_t)sent : 0);
    return tp_buffer_ok(&w->out, error) &&
           (w->out.size < MOST_UNSENT_BYTES || tp_fail(error, "the link has stalled"));
}

bool wire_receive(wire *w, tp_error *error) {
    char chunk[8192];
    drop_front(&w->in, w->taken);
    w->taken = 0;
    const ssize_t size = read(w->descriptor, chunk, sizeof chunk);
    if (size == 0 || (size < 0 && !would_wait()))
        return tp_fail(error, "the link has dropped");
    tp_buffer_bytes(&w->in, chunk, size > 0 ? (size_t)size : 0);
    return tp_buffer_ok(&w->in, error);
}

static bool check_hello(wire_type type, tp_bytes body, tp_error *error) {
    if (type != WIRE_HELLO || !tp_bytes_match(&body, WIRE_GREETING))
        return tp_fail(error, "the other end is not Tropos");
    const unsigned version = (unsigned)tp_bytes_big(&body, 2);
    return version == WIRE_VERSION || tp_fail(error,
                                              "the other end speaks version %u of the sound stream, and this "
                                              "one %d; upgrade the older Tropos",
                                              version, WIRE_VERSION);
}

bool wire_next(wire *w, wire_type *type, tp_bytes *body, tp_error *error) {
    tp_bytes rest = {.at = (const uint8_t *)tp_buffer_string(&w->in) + w->taken,
                     .left = w->in.size - w->taken};
    const wire_type found = (wire_type)tp_bytes_big(&rest, 1);
    const size_t size = (size_t)tp_bytes_big(&rest, 2);
    *type = 0;
    if (size > WIRE_LARGEST_BODY || (!rest.overrun && !found))
        return w->greeted ? tp_fail(error, "a damaged or oversized message in the sound stream")
                          : tp_fail(error, "the other end is not Tropos");
    *body = tp_bytes_take(&rest, size);
    if (rest.overrun)
        return true;
    w->taken += HEADER_BYTES + size;
    *type = found;
    return w->greeted || (w->greeted = check_hello(found, *body, error));
}

static int make_socket(const char *path, bool listening) {
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    if (strlen(path) >= sizeof address.sun_path) {
        errno = ENAMETOOLONG;
        return -1;
    }
    memcpy(address.sun_path, path, strlen(path));
    const int descriptor = socket(AF_UNIX, SOCK_STREAM, 0);
    if (descriptor < 0)
        return -1;
    fcntl(descriptor, F_SETFD, FD_CLOEXEC);
    /* Nothing can connect before listen, so there is no moment when it is open to others. */
    if (listening ? bind(descriptor, (struct sockaddr *)&address, sizeof address) == 0 &&
                        chmod(path, 0600) == 0 && listen(descriptor, BACKLOG) == 0
                  : connect(descriptor, (struct sockaddr *)&address, sizeof address) == 0)
        return descriptor;
    const int cause = errno;
    close(descriptor);
    errno = cause;
    return -1;
}

int socket_connect(const char *path) {
    return make_socket(path, false);
}

int socket_listen(const char *path) {
    return make_socket(path, true);
}
