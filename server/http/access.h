/* Who may call: the Host and Origin checks, CORS, and bearer tokens. */
#ifndef MKPD_ACCESS_H
#define MKPD_ACCESS_H

#include "http/exchange.h"

/* Each returns false after answering the exchange itself. */
bool access_check_site(struct exchange *exchange); /* also answers a CORS preflight */
bool access_check_token(struct exchange *exchange);

#endif
