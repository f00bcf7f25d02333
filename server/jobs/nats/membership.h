/* Checks that the servers in --nats are one cluster. If they are not, each has a store of its own,
 * and which jobs a node sees depends on the server that it happens to reach. */
#ifndef MKPD_NATS_MEMBERSHIP_H
#define MKPD_NATS_MEMBERSHIP_H

#include "jobs/nats/layout.h"

struct membership {
    char epoch[KEY_SIZE];      /* of the store that this node has been using */
    size_t server;             /* through which it last used it */
    unsigned long connections; /* the link's count, at that time */
    struct {
        bool is_member; /* it has shown that store, and no other since */
        double check_at;
    } listed[MAX_LISTED_SERVERS];
};

/* Call it after each survey, and use the store only if it gives STORE_OK. A server that cannot be
 * asked is given the benefit of the doubt, and is asked again later. */
enum store_result membership_check(struct membership *membership, struct link *link,
                                   const struct layout *layout);

#endif
