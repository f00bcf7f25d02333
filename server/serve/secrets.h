/* The files of --token-file, --tls-cert and --tls-key: read at the start, and again on SIGHUP. */
#ifndef MKPD_SECRETS_H
#define MKPD_SECRETS_H

#include "http/service.h"

/* False, with the fault in the remarks, if one cannot be used. */
bool secrets_load(struct service *service, struct remarks *remarks);

/* Keeps what is in force wherever the new is bad, and logs how it went. */
void secrets_reload(struct service *service);

void secrets_free(struct service *service);

#endif
