/* Turns the --nats flags into libnats's options. */
#ifndef MKPD_NATS_OPTIONS_H
#define MKPD_NATS_OPTIONS_H

#include "runtime/buffers.h"
#include "runtime/settings.h"

#include <nats/nats.h>

/* NULL after saying why on standard error. `name` gets the URLs without their credentials. */
natsOptions *nats_options_new(const struct nats_settings *settings, struct buffer *name);

#endif
