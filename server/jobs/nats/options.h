/* Turns the --nats flags into libnats's options. */
#ifndef MKPD_NATS_OPTIONS_H
#define MKPD_NATS_OPTIONS_H

#include "runtime/settings.h"

#include <nats/nats.h>

enum { CONNECT_MILLISECONDS = 2000 };

/* All but the server to connect to. `servers` are their URLs without credentials. NULL after saying
 * why on standard error. */
natsOptions *nats_options_new(const struct nats_settings *settings, const char *servers);

#endif
