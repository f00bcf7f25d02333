/* The guards against other machines and against web pages.
 *
 * A page on any site can send requests to a loopback daemon. Its browser then gives that site as
 * the Origin or, if the site has pointed its own name at 127.0.0.1, as the Host; both are refused.
 */
#include "http/access.h"

#include "http/routes.h"

#include <arpa/inet.h>
#include <netdb.h>
#include <stdio.h>
#include <strings.h>

bool access_check_token(struct exchange *exchange) {
    static const char scheme[] = "Bearer ";
    const struct tokens *tokens = &exchange->service->tokens;
    if (tokens->digests.size == 0 || (exchange->route->traits & ROUTE_PUBLIC)) return true;
    const char *header = exchange_header(exchange, "Authorization");
    bool offered = header && strncasecmp(header, scheme, sizeof scheme - 1) == 0;
    if (offered && tokens_include(tokens, header + sizeof scheme - 1)) return true;
    exchange_add_header(exchange, "WWW-Authenticate",
                        offered ? "Bearer realm=\"mkpd\", error=\"invalid_token\""
                                : "Bearer realm=\"mkpd\"");
    return exchange_refuse(exchange, 401, "unauthorized",
                           offered ? "the token is not one that this daemon knows"
                                   : "send the daemon's token as Authorization: Bearer TOKEN");
}

static bool is_listed(const struct text_list *list, const char *text) {
    for (size_t index = 0; index < list->count; index++)
        if (strcasecmp(list->texts[index], text) == 0) return true;
    return false;
}

/* Cuts the port off `host:port` or `[address]:port`. What is too long to be a host gives "". */
static void name_of(const char *authority, char name[static NI_MAXHOST]) {
    const char *bracket = *authority == '[' ? strchr(authority, ']') : NULL;
    size_t size = bracket ? (size_t)(bracket + 1 - authority) : strcspn(authority, ":");
    snprintf(name, NI_MAXHOST, "%.*s", size < NI_MAXHOST ? (int)size : 0, authority);
}

static bool is_own_host(const struct settings *settings, const char *host) {
    char name[NI_MAXHOST], listening[NI_MAXHOST];
    name_of(host, name);
    name_of(settings->listen, listening);
    struct in_addr address;
    return strcasecmp(name, "localhost") == 0 || strcmp(name, "[::1]") == 0 ||
           strcasecmp(name, listening) == 0 || is_listed(&settings->allowed_hosts, name) ||
           is_listed(&settings->allowed_hosts, host) ||
           (inet_pton(AF_INET, name, &address) == 1 &&
            ntohl(address.s_addr) >> IN_CLASSA_NSHIFT == IN_LOOPBACKNET);
}

/* The scheme is not compared, since a proxy in front may be the one that speaks TLS. */
static bool is_same_origin(const char *origin, const char *host) {
    const char *authority = strstr(origin, "://");
    return host && authority && strcasecmp(authority + 3, host) == 0;
}

static void answer_preflight(struct exchange *exchange) {
    exchange_add_header(exchange, "Access-Control-Allow-Methods", "GET, POST, DELETE");
    exchange_add_header(exchange, "Access-Control-Allow-Headers",
                        "Authorization, Content-Type, Idempotency-Key, X-Request-Id, "
                        "Last-Event-ID, Cache-Control, *");
    exchange_add_header(exchange, "Access-Control-Allow-Private-Network", "true");
    exchange_add_header(exchange, "Access-Control-Max-Age", "3600");
    exchange_reply_static(exchange, 204, NULL, NULL, 0);
}

bool access_check_site(struct exchange *exchange) {
    const struct settings *settings = exchange->service->settings;
    const char *host = exchange->host;
    const char *origin = exchange_header(exchange, "Origin");
    bool invited = origin && (is_listed(&settings->cors_origins, origin) ||
                              is_listed(&settings->cors_origins, "*"));
    if (settings->cors_origins.count > 0) exchange_add_header(exchange, "Vary", "Origin");
    if (invited) {
        exchange_add_header(exchange, "Access-Control-Allow-Origin", origin);
        exchange_add_header(exchange, "Access-Control-Expose-Headers",
                            "Location, Retry-After, X-Request-Id");
    }

    bool host_matters = exchange->service->loopback || settings->allowed_hosts.count > 0;
    if (host && host_matters && !is_own_host(settings, host))
        return exchange_refuse(exchange, 403, "forbidden_host",
                               "this daemon does not answer to the host \"%.100s\" "
                               "(--allow-host adds a name)",
                               host);
    if (origin && !invited && !is_same_origin(origin, host))
        return exchange_refuse(exchange, 403, "forbidden_origin",
                               "pages from \"%.100s\" may not call this daemon "
                               "(--cors-origin adds an origin)",
                               origin);

    bool preflight = origin && strcmp(exchange->method, "OPTIONS") == 0 &&
                     exchange_header(exchange, "Access-Control-Request-Method");
    if (preflight) answer_preflight(exchange);
    return !preflight;
}
