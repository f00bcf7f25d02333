/* What `mkpd serve` was asked to do. serve/flags.c fills it in and explains each member. */
#ifndef MKPD_SETTINGS_H
#define MKPD_SETTINGS_H

#include "task/task.h"

enum role { ROLE_API = 1, ROLE_WORKER = 2, ROLE_ALL = ROLE_API | ROLE_WORKER };

struct text_list {
    char **texts; /* owned, as is each text */
    size_t count;
};

struct nats_settings {
    const char *urls; /* NULL if jobs are kept in SQLite */
    const char *prefix;
    size_t replicas; /* 0 if not given */
    const char *credentials, *ca, *cert, *key;
};

struct settings {
    const char *listen;
    enum role role;
    size_t workers, job_workers, max_queue;

    const char *state_dir;
    double job_ttl;
    size_t max_stored;
    struct nats_settings nats;

    const char *token_file;
    bool allow_unauthenticated;
    struct text_list cors_origins, allowed_hosts;
    const char *tls_cert, *tls_key;

    size_t max_connections, max_body, max_buffered;
    double idle_timeout;
    struct task_limits limits;
};

#endif
