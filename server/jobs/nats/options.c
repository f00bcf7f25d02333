/* Servers, credentials and TLS. No message here repeats a URL or a file's content, since either
 * may hold a secret. */
#include "jobs/nats/options.h"

#include "runtime/log.h"

#include <errno.h>
#include <regex.h>
#include <stdio.h>
#include <stdlib.h>

enum { MAX_SERVERS = 32, MAX_CREDENTIALS_SIZE = 16 * 1024 };
enum { CONNECT_MILLISECONDS = 2000, PING_MILLISECONDS = 2000, UNANSWERED_PINGS = 2 };
enum { RECONNECTS = 3, RECONNECT_MILLISECONDS = 100 };

static const char URL_PATTERN[] =
    "^(nats://|tls://)?([^/]*@)?(([[:alnum:]_.-]+|\\[[[:xdigit:]:.]+\\])(:[0-9]{1,5})?)/?$";
enum { URL_SCHEME = 1, URL_ADDRESS = 3, URL_PARTS };

static bool accepted(natsStatus status, const char *flag) {
    if (status == NATS_OK) return true;
    const char *detail = nats_GetLastError(NULL);
    return complain("cannot use %s: %s", flag, detail ? detail : natsStatus_GetText(status));
}

static bool add_to_name(const char *url, struct buffer *name) {
    regex_t pattern;
    regmatch_t parts[URL_PARTS];
    if (regcomp(&pattern, URL_PATTERN, REG_EXTENDED) != 0) return false;
    bool matches = regexec(&pattern, url, URL_PARTS, parts, 0) == 0;
    regfree(&pattern);
    if (!matches) return false;
    if (name->size > 0) buffer_add_char(name, ',');
    if (parts[URL_SCHEME].rm_eo > 0) buffer_add(name, url, (size_t)parts[URL_SCHEME].rm_eo);
    regmatch_t address = parts[URL_ADDRESS];
    buffer_add(name, url + address.rm_so, (size_t)(address.rm_eo - address.rm_so));
    return !name->failed;
}

static bool set_servers(natsOptions *options, const char *list, struct buffer *name) {
    const char *urls[MAX_SERVERS];
    int count = 0;
    char *copy = strdup(list), *rest;
    if (!copy) return complain("out of memory");
    char *url = strtok_r(copy, ", ", &rest);
    for (; url && count < MAX_SERVERS && add_to_name(url, name); url = strtok_r(NULL, ", ", &rest))
        urls[count++] = url;
    bool valid = !url && count > 0 && natsOptions_SetServers(options, urls, count) == NATS_OK;
    free(copy);
    return valid || complain("--nats must be up to %d URLs such as nats://HOST:PORT or "
                             "tls://HOST:PORT, with commas between them",
                             MAX_SERVERS);
}

static bool use_credentials(natsOptions *options, const char *path, char *text) {
    const char *flag = "--nats-credentials";
    if (strstr(text, "BEGIN NATS USER JWT"))
        return accepted(natsOptions_SetUserCredentialsFromFiles(options, path, NULL), flag);
    size_t size = strcspn(text, "\r\n");
    if (size == 0 || text[size + strspn(text + size, " \t\r\n")] != '\0')
        return complain("%s must name a NATS .creds file, or one line of USER:PASSWORD or a token",
                        flag);
    text[size] = '\0';
    char *password = strchr(text, ':');
    if (!password) return accepted(natsOptions_SetToken(options, text), flag);
    *password++ = '\0';
    return accepted(natsOptions_SetUserInfo(options, text, password), flag);
}

static bool set_credentials(natsOptions *options, const char *path) {
    if (!path) return true;
    char text[MAX_CREDENTIALS_SIZE] = "";
    FILE *file = fopen(path, "re");
    bool was_read = file && (fread(text, 1, sizeof text - 1, file) > 0 || !ferror(file));
    if (!was_read) complain("cannot read --nats-credentials %s: %s", path, strerror(errno));
    if (file) fclose(file);
    bool usable = was_read && use_credentials(options, path, text);
    explicit_bzero(text, sizeof text);
    return usable;
}

/* Any sign that TLS is meant makes it a must, so that no server can talk the daemon out of it. */
static bool set_tls(natsOptions *options, const struct nats_settings *settings, const char *name) {
    if (!strstr(name, "tls://") && !settings->ca && !settings->cert) return true;
    return accepted(natsOptions_SetSecure(options, true), "TLS") &&
           (!settings->ca ||
            accepted(natsOptions_LoadCATrustedCertificates(options, settings->ca), "--nats-ca")) &&
           (!settings->cert ||
            accepted(natsOptions_LoadCertificatesChain(options, settings->cert, settings->key),
                     "--nats-cert and --nats-key"));
}

/* The library's own handler writes to standard error in words that are not the log's. */
static void log_error(natsConnection *connection, natsSubscription *subscription, natsStatus status,
                      void *context) {
    (void)connection, (void)subscription, (void)context;
    log_event(LEVEL_WARNING, "nats_error", json_pack("{ss}", "detail", natsStatus_GetText(status)));
}

/* The library moves to another server by itself, but soon gives up: link.c then starts afresh,
 * which tells it why a connection fails. */
static bool set_behaviour(natsOptions *options) {
    bool failed = natsOptions_SetName(options, "mkpd") || natsOptions_SetSendAsap(options, true) ||
                  natsOptions_SetTimeout(options, CONNECT_MILLISECONDS) ||
                  natsOptions_SetWriteDeadline(options, CONNECT_MILLISECONDS) ||
                  natsOptions_SetPingInterval(options, PING_MILLISECONDS) ||
                  natsOptions_SetMaxPingsOut(options, UNANSWERED_PINGS) ||
                  natsOptions_SetMaxReconnect(options, RECONNECTS) ||
                  natsOptions_SetReconnectWait(options, RECONNECT_MILLISECONDS) ||
                  natsOptions_SetFailRequestsOnDisconnect(options, true) ||
                  natsOptions_SetErrorHandler(options, log_error, NULL);
    return !failed || complain("out of memory");
}

natsOptions *nats_options_new(const struct nats_settings *settings, struct buffer *name) {
    natsOptions *options = NULL;
    if (accepted(natsOptions_Create(&options), "--nats") &&
        set_servers(options, settings->urls, name) &&
        set_credentials(options, settings->credentials) && set_tls(options, settings, name->data) &&
        set_behaviour(options))
        return options;
    natsOptions_Destroy(options);
    return NULL;
}
