/* No message here repeats a URL, which may hold a secret. */
#include "jobs/nats/servers.h"

#include "jobs/nats/interrupter.h"
#include "jobs/nats/options.h"
#include "runtime/log.h"

#include <regex.h>
#include <stdio.h>
#include <stdlib.h>

static const char URL_PATTERN[] =
    "^(nats://|tls://)?([^/]*@)?(([[:alnum:]_.-]+|\\[[[:xdigit:]:.]+\\])(:([0-9]{1,5}))?)/?$";
enum { URL_SCHEME = 1, URL_LOGIN, URL_ADDRESS, URL_PORT = 6, URL_PARTS, LAST_PORT = 65535 };

/* The arguments of "%.*s" for a part of the URL. */
#define PART(url, part)                                                                            \
    (int)((part).rm_eo - (part).rm_so), (part).rm_so < 0 ? "" : (url) + (part).rm_so

static bool parse(const char *url, regmatch_t parts[URL_PARTS]) {
    regex_t pattern;
    if (regcomp(&pattern, URL_PATTERN, REG_EXTENDED) != 0) return false;
    bool matches = regexec(&pattern, url, URL_PARTS, parts, 0) == 0;
    regfree(&pattern);
    if (!matches || parts[URL_PORT].rm_so < 0) return matches;
    long port = strtol(url + parts[URL_PORT].rm_so, NULL, 10);
    return port >= 1 && port <= LAST_PORT;
}

static bool add(struct servers *servers, const char *url) {
    regmatch_t parts[URL_PARTS];
    if (servers->count == MAX_SERVERS || !parse(url, parts)) return false;
    struct nats_server *server = &servers->all[servers->count];
    snprintf(server->name, sizeof server->name, "%.*s%.*s", PART(url, parts[URL_SCHEME]),
             PART(url, parts[URL_ADDRESS]));
    bool borrows = servers->login && parts[URL_LOGIN].rm_so < 0;
    if (asprintf(&server->url, "%.*s%s%.*s%.*s", PART(url, parts[URL_SCHEME]),
                 borrows ? servers->login : "", PART(url, parts[URL_LOGIN]),
                 PART(url, parts[URL_ADDRESS])) < 0)
        return false;
    servers->count++;
    return true;
}

static char *login_of(const char *url) {
    regmatch_t parts[URL_PARTS];
    if (!parse(url, parts) || parts[URL_LOGIN].rm_so < 0) return NULL;
    regmatch_t login = parts[URL_LOGIN];
    return strndup(url + login.rm_so, (size_t)(login.rm_eo - login.rm_so));
}

bool servers_read(struct servers *servers, const struct nats_settings *settings) {
    const char *urls[MAX_LISTED_SERVERS];
    size_t count = 0;
    char *copy = strdup(settings->urls), *rest;
    if (!copy) return complain("out of memory");
    char *url = strtok_r(copy, ", ", &rest);
    for (; url && count < MAX_LISTED_SERVERS; url = strtok_r(NULL, ", ", &rest)) {
        urls[count++] = url;
        if (!servers->login && !settings->credentials) servers->login = login_of(url);
    }
    while (servers->listed < count && add(servers, urls[servers->listed])) {
        buffer_printf(&servers->names, "%s%s", servers->listed > 0 ? "," : "",
                      servers->all[servers->listed].name);
        servers->listed++;
    }
    free(copy);
    if (servers->names.failed) return complain("out of memory");
    return (!url && count > 0 && servers->listed == count) ||
           complain("--nats must be up to %d URLs such as nats://HOST:PORT or tls://HOST:PORT, "
                    "with commas between them",
                    MAX_LISTED_SERVERS);
}

static const char *address_of(const char *name) {
    const char *slash = strrchr(name, '/');
    return slash ? slash + 1 : name;
}

static bool is_known(const struct servers *servers, const char *name) {
    for (size_t index = 0; index < servers->count; index++)
        if (strcmp(address_of(servers->all[index].name), address_of(name)) == 0) return true;
    return false;
}

void servers_discover(struct servers *servers, natsConnection *connection) {
    char **names = NULL;
    int count = 0;
    if (natsConnection_GetDiscoveredServers(connection, &names, &count) != NATS_OK) return;
    for (int index = 0; index < count; index++) {
        if (!is_known(servers, names[index])) add(servers, names[index]);
        free(names[index]);
    }
    free(names);
}

/* The library's words begin with a place in its source, as in "(conn.c:12): ". */
static const char *explanation(natsStatus status) {
    const char *text = nats_GetLastError(NULL);
    const char *place_end = text ? strstr(text, "): ") : NULL;
    return place_end ? place_end + strlen("): ") : natsStatus_GetText(status);
}

/* The library's timeout does not cover the TLS handshake, which it makes on a blocking socket. */
natsConnection *servers_connect(const struct nats_server *server, natsOptions *options,
                                char trouble[STORE_TROUBLE_SIZE]) {
    natsConnection *connection = NULL;
    struct interrupter interrupter;
    natsStatus status = natsOptions_SetURL(options, server->url);
    if (status == NATS_OK && !interrupter_start(&interrupter, CONNECT_MILLISECONDS / 1000.0))
        status = NATS_NO_MEMORY;
    bool is_late = false;
    if (status == NATS_OK) {
        status = natsConnection_Connect(&connection, options);
        is_late = interrupter_stop(&interrupter);
    }
    if (status != NATS_OK && (status != NATS_NO_SERVER || !*trouble))
        snprintf(trouble, STORE_TROUBLE_SIZE, "cannot connect to NATS: %s",
                 is_late ? "the server did not answer in time" : explanation(status));
    return connection;
}

void servers_free(struct servers *servers) {
    for (size_t index = 0; index < servers->count; index++) free(servers->all[index].url);
    buffer_free(&servers->names);
    free(servers->login);
}
