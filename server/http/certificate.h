/* The daemon's TLS certificate chain and key. A connection keeps the one that it began with, so
 * each is counted, and lasts until its last holder lets go. */
#ifndef MKPD_CERTIFICATE_H
#define MKPD_CERTIFICATE_H

#include "runtime/remarks.h"

#include <gnutls/gnutls.h>

/* The caller holds it. NULL, with the fault in the remarks, unless the files are a matching pair.
 */
struct certificate *certificate_load(const char *chain_path, const char *key_path,
                                     struct remarks *remarks);

/* Makes a session, before its handshake, use the certificate. Returns it, held once more. */
struct certificate *certificate_show(struct certificate *certificate, gnutls_session_t session);

/* Accepts NULL. */
void certificate_release(struct certificate *certificate);

bool certificate_has_expired(const struct certificate *certificate);

#endif
