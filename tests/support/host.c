#include "support/host.h"

#include "base/clock.h"
#include "io/file.h"

#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <sys/socket.h>
#include <unistd.h>

enum { CHUNKS = 4096, CHUNK_BYTES = 4096 };

static int host_port;

static struct sockaddr_in loopback(int port) {
    return (struct sockaddr_in){
        .sin_family = AF_INET, .sin_port = htons((uint16_t)port), .sin_addr = {htonl(INADDR_LOOPBACK)}};
}

static int listen_anywhere(int *port) {
    struct sockaddr_in address = loopback(0);
    socklen_t size = sizeof address;
    const int descriptor = socket(AF_INET, SOCK_STREAM, 0);
    check(bind(descriptor, (struct sockaddr *)&address, size) == 0 && listen(descriptor, 1) == 0 &&
          getsockname(descriptor, (struct sockaddr *)&address, &size) == 0);
    *port = ntohs(address.sin_port);
    return descriptor;
}

static void add_host(const char *name, int port) {
    shell("printf 'Host %s\\n HostName 127.0.0.1\\n Port %d\\n IdentityFile %%s/key\\n IdentitiesOnly yes\\n "
          "BatchMode yes\\n"
          " UserKnownHostsFile /dev/null\\n StrictHostKeyChecking no\\n LogLevel ERROR\\n' \"$HOME\" "
          ">>ssh_config",
          name, port);
}

void host_start(const char *extra) {
    const char *home = getenv("HOME"), *sanitizers = getenv("ASAN_OPTIONS"), *leaks = getenv("LSAN_OPTIONS");
    close(listen_anywhere(&host_port));
    check(
        shell("ssh-keygen -q -t ed25519 -N '' -f key && ssh-keygen -q -t ed25519 -N '' -f host_key").status ==
        0);
    write_file("server/.asoundrc", "pcm.!default { type hw card 99 }\n");
    write_file(
        "sshd_config",
        text_of(
            "ListenAddress 127.0.0.1:%d\nHostKey %s/host_key\nAuthorizedKeysFile %s/key.pub\nPidFile none\n"
            "StrictModes no\nUsePAM yes\nPasswordAuthentication no\nKbdInteractiveAuthentication no\n"
            "SetEnv HOME=%s/server XDG_RUNTIME_DIR=%s/server ASAN_OPTIONS=%s LSAN_OPTIONS=%s\n%s\n",
            host_port, home, home, home, home, sanitizers ? sanitizers : "", leaks ? leaks : "", extra));
    add_host("host", host_port);
    background("mkdir -p /run/sshd; exec /usr/sbin/sshd -D -e -f \"$HOME/sshd_config\"");
    await_shell("ssh -F ssh_config host true");
    setenv("TROPOS_REMOTE", text_of("%s", getenv("TROPOS")), true);
}

typedef struct {
    struct {
        double due_s;
        ssize_t size;
        char bytes[CHUNK_BYTES];
    } chunks[CHUNKS];
    size_t in, out;
} lane;

static _Noreturn void relay(int listening, double delay_s, double jitter_s) {
    static lane lanes[2];
    tp_random random = {10};
    const struct sockaddr_in address = loopback(host_port);
    const int ends[] = {accept(listening, NULL, NULL), socket(AF_INET, SOCK_STREAM, 0)};
    if (connect(ends[1], (const struct sockaddr *)&address, sizeof address) != 0)
        _exit(1);
    for (size_t side = 0; side < 2; side++)
        setsockopt(ends[side], IPPROTO_TCP, TCP_NODELAY, &(int){1}, sizeof(int));
    for (bool ended[2] = {false, false};;) {
        struct pollfd watched[] = {{ended[0] ? -1 : ends[0], POLLIN, 0},
                                   {ended[1] ? -1 : ends[1], POLLIN, 0}};
        poll(watched, 2, 1);
        for (size_t side = 0; side < 2; side++) {
            lane *l = &lanes[side];
            if (watched[side].revents && l->in - l->out < CHUNKS) {
                l->chunks[l->in % CHUNKS].size =
                    read(ends[side], l->chunks[l->in % CHUNKS].bytes, CHUNK_BYTES);
                ended[side] = l->chunks[l->in % CHUNKS].size <= 0;
                l->chunks[l->in++ % CHUNKS].due_s =
                    tp_now_s() + delay_s + tp_random_between(&random, -jitter_s, jitter_s);
            }
            for (; l->out < l->in && l->chunks[l->out % CHUNKS].due_s <= tp_now_s(); l->out++)
                if (l->chunks[l->out % CHUNKS].size <= 0 ||
                    !tp_write_all(ends[1 - side], l->chunks[l->out % CHUNKS].bytes,
                                  (size_t)l->chunks[l->out % CHUNKS].size))
                    _exit(0);
        }
    }
}

int relay_start(double delay_s, double jitter_s) {
    int port;
    const int listening = listen_anywhere(&port);
    const pid_t child = fork_adopted();
    if (child == 0)
        relay(listening, delay_s, jitter_s);
    close(listening);
    add_host("far", port);
    return child;
}
