/* The servers that --nats lists, those that their cluster tells of, and connecting to one. */
#ifndef MKPD_NATS_SERVERS_H
#define MKPD_NATS_SERVERS_H

#include "jobs/store.h"

#include <nats/nats.h>

enum { MAX_LISTED_SERVERS = 32, MAX_SERVERS = 2 * MAX_LISTED_SERVERS, SERVER_NAME_SIZE = 300 };

struct nats_server {
    char name[SERVER_NAME_SIZE]; /* its URL without credentials */
    char *url;
};

struct servers {
    struct nats_server all[MAX_SERVERS]; /* the listed ones first */
    size_t listed, count;
    struct buffer names; /* of the listed ones, with commas between them */
    char *login;         /* "USER:PASSWORD@" for a URL that has none, or NULL */
};

/* False after saying why on standard error. Unless there are other credentials, the first that a
 * URL holds serve for every server. */
bool servers_read(struct servers *servers, const struct nats_settings *settings);

/* Adds the servers that this connection has been told of. */
void servers_discover(struct servers *servers, natsConnection *connection);

/* Gives up after CONNECT_MILLISECONDS. NULL after writing why to `trouble`, unless that already
 * says something and nothing listens at this server's address. */
natsConnection *servers_connect(const struct nats_server *server, natsOptions *options,
                                char trouble[STORE_TROUBLE_SIZE]);

void servers_free(struct servers *servers);

#endif
