/* Fits the connections into the limit on open files. */
#ifndef MKPD_DESCRIPTORS_H
#define MKPD_DESCRIPTORS_H

#include "http/service.h"

/* Raises the soft limit to the hard one, and returns the limit that then holds. */
size_t descriptors_raise_limit(void);

/* Warns if fewer than --max-connections fit. False, with the fault in the remarks, if none does. */
bool descriptors_share_out(size_t limit, const struct settings *settings,
                           struct connection_limits *limits, struct remarks *remarks);

#endif
