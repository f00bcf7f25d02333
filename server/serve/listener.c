/* Opens the listening socket. An unguarded address is refused before anything is bound to it. */
#include "serve/listener.h"

#include "runtime/log.h"

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

union address {
    struct sockaddr any;
    struct sockaddr_in v4;
    struct sockaddr_in6 v6;
};

static bool is_loopback(const union address *address) {
    if (address->any.sa_family == AF_INET)
        return ntohl(address->v4.sin_addr.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET;
    const struct in6_addr *number = &address->v6.sin6_addr;
    return IN6_IS_ADDR_LOOPBACK(number) ||
           (IN6_IS_ADDR_V4MAPPED(number) && number->s6_addr[12] == IN_LOOPBACKNET);
}

static bool is_guarded(const struct settings *settings, const union address *address) {
    return is_loopback(address) || settings->token_file || settings->allow_unauthenticated ||
           complain("listening beyond loopback lets other machines call; add --token-file FILE, "
                    "or --allow-unauthenticated if that is meant");
}

/* A name with addresses of both families gets the IPv4 one, which every client tries. */
static bool resolve(const char *listen, union address *address, socklen_t *size) {
    const char *port = strrchr(listen, ':');
    char *end = NULL;
    if (!port || port == listen || port[1] < '0' || strtoul(port + 1, &end, 10) > UINT16_MAX ||
        *end)
        return complain("--listen must be HOST:PORT, such as 127.0.0.1:8080 or [::1]:8080, "
                        "not \"%s\"",
                        listen);
    int brackets = *listen == '[' && port[-1] == ']';
    char host[NI_MAXHOST];
    snprintf(host, sizeof host, "%.*s", (int)(port - listen) - 2 * brackets, listen + brackets);

    struct addrinfo hints = {.ai_socktype = SOCK_STREAM, .ai_flags = AI_NUMERICSERV}, *found;
    int error = getaddrinfo(host, port + 1, &hints, &found);
    if (error) return complain("--listen %s: %s", listen, gai_strerror(error));
    const struct addrinfo *chosen = found;
    while (chosen->ai_family != AF_INET && chosen->ai_next) chosen = chosen->ai_next;
    *size = chosen->ai_addrlen;
    memcpy(address, chosen->ai_addr, *size);
    freeaddrinfo(found);
    return true;
}

static enum listener_outcome bind_socket(const struct settings *settings, int *listening) {
    union address address = {0};
    socklen_t size = 0;
    if (!resolve(settings->listen, &address, &size) || !is_guarded(settings, &address))
        return LISTENER_REFUSED;
    int made = socket(address.any.sa_family, SOCK_STREAM | SOCK_CLOEXEC | SOCK_NONBLOCK, 0);
    if (made >= 0 && setsockopt(made, SOL_SOCKET, SO_REUSEADDR, &(int){1}, sizeof(int)) == 0 &&
        bind(made, &address.any, size) == 0 && listen(made, SOMAXCONN) == 0) {
        *listening = made;
        return LISTENER_OPEN;
    }
    complain("cannot listen on %s: %s (--listen chooses another address)", settings->listen,
             strerror(errno));
    if (made >= 0) close(made);
    return LISTENER_FAILED;
}

static enum listener_outcome inherit_socket(const struct settings *settings, int count,
                                            int *listening) {
    union address address = {0};
    *listening = SD_LISTEN_FDS_START;
    if (count != 1 || sd_is_socket_inet(*listening, AF_UNSPEC, SOCK_STREAM, 1, 0) <= 0 ||
        getsockname(*listening, &address.any, &(socklen_t){sizeof address}) != 0) {
        complain("socket activation must pass exactly one listening TCP socket");
        return LISTENER_REFUSED;
    }
    fcntl(*listening, F_SETFL, fcntl(*listening, F_GETFL) | O_NONBLOCK);
    return is_guarded(settings, &address) ? LISTENER_OPEN : LISTENER_REFUSED;
}

enum listener_outcome listener_open(const struct settings *settings, struct listener *listener) {
    int inherited = sd_listen_fds(true);
    enum listener_outcome outcome = inherited
                                        ? inherit_socket(settings, inherited, &listener->socket)
                                        : bind_socket(settings, &listener->socket);
    if (outcome != LISTENER_OPEN) return outcome;

    union address address = {0};
    socklen_t size = sizeof address;
    char host[INET6_ADDRSTRLEN + 32] = "";
    getsockname(listener->socket, &address.any, &size);
    getnameinfo(&address.any, size, host, sizeof host, NULL, 0, NI_NUMERICHOST);
    bool v6 = address.any.sa_family == AF_INET6;
    listener->loopback = is_loopback(&address);
    listener->port = ntohs(v6 ? address.v6.sin6_port : address.v4.sin_port);
    snprintf(listener->url, sizeof listener->url, v6 ? "%s://[%s]:%d" : "%s://%s:%d",
             settings->tls_cert ? "https" : "http", host, listener->port);
    return LISTENER_OPEN;
}
