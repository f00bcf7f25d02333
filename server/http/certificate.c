#include "http/certificate.h"

#include <errno.h>
#include <gnutls/x509.h>
#include <stdlib.h>
#include <time.h>

struct certificate {
    gnutls_certificate_credentials_t credentials;
    size_t holders;
};

static bool load_file(const char *flag, const char *path, gnutls_datum_t *content,
                      struct remarks *remarks) {
    return gnutls_load_file(path, content) == 0 ||
           remark_fault(remarks, "cannot read %s %s: %s", flag, path, strerror(errno));
}

static int check_first(gnutls_datum_t chain) {
    gnutls_x509_crt_t first;
    int error = gnutls_x509_crt_init(&first);
    if (error) return error;
    error = gnutls_x509_crt_import(first, &chain, GNUTLS_X509_FMT_PEM);
    gnutls_x509_crt_deinit(first);
    return error;
}

/* Given the whole chain, GnuTLS 3.7 leaks a certificate that it cannot read. */
static bool check_each(const char *path, gnutls_datum_t chain, struct remarks *remarks) {
    static const char opening[] = "-----BEGIN CERTIFICATE";
    const unsigned char *end = chain.data + chain.size;
    unsigned char *next = chain.data;
    for (size_t number = 1;
         (next = memmem(next, (size_t)(end - next), opening, sizeof opening - 1));
         number++, next++) {
        int error = check_first((gnutls_datum_t){next, (unsigned)(end - next)});
        if (error)
            return remark_fault(remarks, "--tls-cert %s: certificate %zu is damaged (%s)", path,
                                number, gnutls_strerror(error));
    }
    return true;
}

static struct certificate *from_pem(const gnutls_datum_t *chain, const gnutls_datum_t *key,
                                    struct remarks *remarks) {
    struct certificate *certificate = malloc(sizeof *certificate);
    if (certificate) *certificate = (struct certificate){.holders = 1};
    int error = certificate ? gnutls_certificate_allocate_credentials(&certificate->credentials)
                            : GNUTLS_E_MEMORY_ERROR;
    if (!error)
        error = gnutls_certificate_set_x509_key_mem(certificate->credentials, chain, key,
                                                    GNUTLS_X509_FMT_PEM);
    if (!error) return certificate;
    remark_fault(remarks, "--tls-cert and --tls-key must be a matching pair of PEM files (%s)",
                 gnutls_strerror(error));
    certificate_release(certificate);
    return NULL;
}

struct certificate *certificate_load(const char *chain_path, const char *key_path,
                                     struct remarks *remarks) {
    gnutls_datum_t chain = {0}, key = {0};
    struct certificate *certificate = NULL;
    if (load_file("--tls-cert", chain_path, &chain, remarks) &&
        check_each(chain_path, chain, remarks) && load_file("--tls-key", key_path, &key, remarks))
        certificate = from_pem(&chain, &key, remarks);
    if (key.data) explicit_bzero(key.data, key.size);
    gnutls_free(chain.data);
    gnutls_free(key.data);
    return certificate;
}

struct certificate *certificate_show(struct certificate *certificate, gnutls_session_t session) {
    gnutls_credentials_set(session, GNUTLS_CRD_CERTIFICATE, certificate->credentials);
    certificate->holders++;
    return certificate;
}

void certificate_release(struct certificate *certificate) {
    if (!certificate || --certificate->holders > 0) return;
    if (certificate->credentials) gnutls_certificate_free_credentials(certificate->credentials);
    free(certificate);
}

bool certificate_has_expired(const struct certificate *certificate) {
    gnutls_datum_t encoded;
    gnutls_x509_crt_t leaf;
    if (gnutls_certificate_get_crt_raw(certificate->credentials, 0, 0, &encoded) != 0 ||
        gnutls_x509_crt_init(&leaf) != 0)
        return false;
    bool expired = gnutls_x509_crt_import(leaf, &encoded, GNUTLS_X509_FMT_DER) == 0 &&
                   gnutls_x509_crt_get_expiration_time(leaf) < time(NULL);
    gnutls_x509_crt_deinit(leaf);
    return expired;
}
