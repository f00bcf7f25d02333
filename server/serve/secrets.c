/* Tokens and the certificate are reloaded each on its own, so that a bad certificate does not keep
 * a revoked token in force. */
#include "serve/secrets.h"

#include "formats/text/text.h"
#include "runtime/log.h"

#include <stdlib.h>
#include <sys/stat.h>

bool secrets_load(struct service *service, struct remarks *remarks) {
    const struct settings *settings = service->settings;
    if (settings->token_file && !tokens_load(&service->tokens, settings->token_file, remarks))
        return false;
    if (!settings->tls_cert) return true;
    service->certificate = certificate_load(settings->tls_cert, settings->tls_key, remarks);
    if (service->certificate && certificate_has_expired(service->certificate))
        notes_add(&remarks->warnings, "--tls-cert %s has expired", settings->tls_cert);
    return service->certificate != NULL;
}

/* A pipe would hold up the event loop. A credential is a copy, which an operator who has just
 * edited the original would take for the original. */
static bool can_read_again(const char *flag, const char *path, struct remarks *remarks) {
    struct stat file;
    if (stat(path, &file) == 0 && !S_ISREG(file.st_mode))
        return remark_fault(remarks, "%s %s is not a regular file, so it is not read again", flag,
                            path);
    const char *credentials = getenv("CREDENTIALS_DIRECTORY");
    if (credentials && *credentials && text_starts_with(text_of(path), credentials))
        notes_add(&remarks->warnings,
                  "%s %s is a copy that systemd made when the service started; if the original "
                  "has changed, `systemctl restart` takes it",
                  flag, path);
    return true;
}

static bool reload_tokens(struct service *service, struct remarks *remarks) {
    const char *path = service->settings->token_file;
    return !path || (can_read_again("--token-file", path, remarks) &&
                     tokens_load(&service->tokens, path, remarks));
}

static bool reload_certificate(struct service *service, struct remarks *remarks) {
    const char *chain = service->settings->tls_cert, *key = service->settings->tls_key;
    if (!chain) return true;
    if (!can_read_again("--tls-cert", chain, remarks) || !can_read_again("--tls-key", key, remarks))
        return false;
    struct certificate *fresh = certificate_load(chain, key, remarks);
    if (!fresh) return false;
    if (certificate_has_expired(fresh)) {
        certificate_release(fresh);
        return remark_fault(remarks, "--tls-cert %s has expired", chain);
    }
    certificate_release(service->certificate);
    service->certificate = fresh;
    return true;
}

void secrets_reload(struct service *service) {
    struct remarks remarks = {0};
    bool has_tokens = reload_tokens(service, &remarks);
    remarks_log(&remarks);
    bool has_certificate = reload_certificate(service, &remarks);
    remarks_log(&remarks);
    if (has_tokens && has_certificate)
        log_event(LEVEL_INFO, "reloaded",
                  json_pack("{sI}", "tokens", (json_int_t)tokens_count(&service->tokens)));
}

void secrets_free(struct service *service) {
    tokens_free(&service->tokens);
    certificate_release(service->certificate);
}
