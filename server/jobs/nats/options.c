/* Credentials and TLS. No message here repeats a file's content, which may be a secret. */
#include "jobs/nats/options.h"

#include "runtime/log.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/auxv.h>

enum { MAX_CREDENTIALS_SIZE = 16 * 1024, PING_MILLISECONDS = 2000, UNANSWERED_PINGS = 2 };

static bool accepted(natsStatus status, const char *flag) {
    if (status == NATS_OK) return true;
    const char *detail = nats_GetLastError(NULL);
    return complain("cannot use %s: %s", flag, detail ? detail : natsStatus_GetText(status));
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

/* libnats always adds OpenSSL's default authorities, and only these variables can move them. They
 * are set before the library starts a thread. */
static bool distrust_system(const char *authority) {
    if (getauxval(AT_SECURE))
        return complain("--nats-ca cannot shut out the system's authorities in a program that is "
                        "setuid or has file capabilities");
    return (setenv("SSL_CERT_FILE", authority, true) == 0 &&
            setenv("SSL_CERT_DIR", "/dev/null", true) == 0) ||
           complain("out of memory");
}

/* Any sign that TLS is meant makes it a must, so that no server can talk the daemon out of it. */
static bool set_tls(natsOptions *options, const struct nats_settings *settings,
                    const char *servers) {
    if (!strstr(servers, "tls://") && !settings->ca && !settings->cert) return true;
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

/* It is link.c that moves to another server. The library would do so on a thread of its own, where
 * a stalled handshake cannot be ended, and without asking whether that server has the same store.
 */
static bool set_behaviour(natsOptions *options) {
    bool failed = natsOptions_SetName(options, "mkpd") || natsOptions_SetSendAsap(options, true) ||
                  natsOptions_SetTimeout(options, CONNECT_MILLISECONDS) ||
                  natsOptions_SetWriteDeadline(options, CONNECT_MILLISECONDS) ||
                  natsOptions_SetPingInterval(options, PING_MILLISECONDS) ||
                  natsOptions_SetMaxPingsOut(options, UNANSWERED_PINGS) ||
                  natsOptions_SetAllowReconnect(options, false) ||
                  natsOptions_SetErrorHandler(options, log_error, NULL);
    return !failed || complain("out of memory");
}

natsOptions *nats_options_new(const struct nats_settings *settings, const char *servers) {
    natsOptions *options = NULL;
    if (settings->ca && !distrust_system(settings->ca)) return NULL;
    if (accepted(natsOptions_Create(&options), "--nats") &&
        set_credentials(options, settings->credentials) && set_tls(options, settings, servers) &&
        set_behaviour(options))
        return options;
    natsOptions_Destroy(options);
    return NULL;
}
