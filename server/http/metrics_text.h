/* What /metrics replies. No label holds a user's text. */
#ifndef MKPD_METRICS_TEXT_H
#define MKPD_METRICS_TEXT_H

#include "http/service.h"

void metrics_write(const struct service *service, struct buffer *out);

#endif
