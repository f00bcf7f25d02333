/* One table gives the flags, their variables, their defaults and their help. A flag wins over its
 * variable, and an empty variable counts as unset, with a warning. */
#include "serve/flags.h"

#include "runtime/log.h"
#include "serve/values.h"
#include "serve/variables.h"

#include <ctype.h>
#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#ifdef MKPD_WITH_NATS
static const bool HAS_NATS = true;
#else
static const bool HAS_NATS = false;
#endif

struct flag {
    const char *name, *placeholder; /* no placeholder for a switch */
    value_reader *read;
    size_t offset;
    const char *help;
};

#define AT(member) offsetof(struct settings, member)

static const struct flag flags[] = {
    {"listen", "HOST:PORT", read_text, AT(listen), "port 0 picks one (default 127.0.0.1:8080)"},
    {"role", "all|api|worker", read_role, AT(role), "take requests, run jobs, or both (default)"},
    {"workers", "N", read_workers, AT(workers), "synchronous calls at once (default: the cores)"},
    {"job-workers", "N", read_workers, AT(job_workers), "jobs at once (default: --workers)"},
    {"state-dir", "DIR", read_text, AT(state_dir), "where jobs are stored"},
    {"job-ttl", "TIME", read_duration, AT(job_ttl), "how long an ended job is kept (default 7d)"},
    {"nats", "URL[,URL]...", read_text, AT(nats.urls), "store jobs in NATS JetStream instead"},
    {"nats-credentials", "FILE", read_text, AT(nats.credentials),
     "a .creds file, USER:PASSWORD or a token"},
    {"nats-ca", "FILE", read_text, AT(nats.ca), "use TLS to NATS, trusting this PEM authority"},
    {"nats-cert", "FILE", read_text, AT(nats.cert), "show NATS this PEM certificate chain"},
    {"nats-key", "FILE", read_text, AT(nats.key), "and hold this PEM private key"},
    {"nats-prefix", "NAME", read_text, AT(nats.prefix), "of streams and subjects (default mkpd)"},
    {"nats-replicas", "N", read_count, AT(nats.replicas),
     "of new streams (default 3; 1 on a lone server)"},
    {"token-file", "FILE", read_text, AT(token_file), "require a bearer token; one a line"},
    {"allow-unauthenticated", NULL, read_switch, AT(allow_unauthenticated),
     "listen beyond loopback with no token"},
    {"cors-origin", "URL", read_origins, AT(cors_origins),
     "let this site's pages call; repeatable"},
    {"allow-host", "NAME", read_hosts, AT(allowed_hosts), "answer to this Host name; repeatable"},
    {"tls-cert", "FILE", read_text, AT(tls_cert), "serve HTTPS with this PEM certificate chain"},
    {"tls-key", "FILE", read_text, AT(tls_key), "and this PEM private key"},
    {"idle-timeout", "TIME", read_duration, AT(idle_timeout),
     "close a silent connection (default 30s)"},
    {"max-connections", "N", read_count, AT(max_connections), "open connections (default 1024)"},
    {"max-queue", "N", read_count_or_zero, AT(max_queue), "calls awaiting a worker (default 256)"},
    {"max-body", "SIZE", read_size, AT(max_body), "one request's body (default 64M)"},
    {"max-buffered", "SIZE", read_size, AT(max_buffered),
     "all bodies in memory (default 8 x --max-body)"},
    {"max-stored", "SIZE", read_size, AT(max_stored), "all stored jobs (default 1G)"},
    {"max-items", "N", read_count, AT(limits.max_items), "copies counted (default 1000000)"},
    {"max-knapsacks", "N", read_count, AT(limits.max_knapsacks), "copies counted (default 100000)"},
    {"max-id-bytes", "N", read_count, AT(limits.max_id_bytes), "one id (default 256)"},
    {"max-time-limit", "TIME", read_duration, AT(limits.max_seconds),
     "the largest time_limit (default 1h)"},
    {"max-memory", "SIZE", read_size, AT(limits.max_memory), "one worker (default 2G)"},
};
enum { FLAG_COUNT = sizeof flags / sizeof flags[0], NAME_SIZE = 64, BODIES_BUFFERED = 8 };

static struct settings defaults(void) {
    cpu_set_t cores;
    bool known = sched_getaffinity(0, sizeof cores, &cores) == 0;
    return (struct settings){.listen = "127.0.0.1:8080",
                             .role = ROLE_ALL,
                             .workers = known ? (size_t)CPU_COUNT(&cores) : 1,
                             .job_ttl = 7 * 24 * 3600,
                             .idle_timeout = 30,
                             .max_connections = 1024,
                             .max_queue = 256,
                             .max_body = 64 << 20,
                             .max_stored = 1 << 30,
                             .limits = task_default_limits};
}

static void print_help(void) {
    puts("Usage: mkpd serve [OPTION]...\n"
         "Answer requests over HTTP until SIGTERM or Ctrl-C, logging to standard error.\n"
         "SIGHUP reads the tokens and the TLS certificate again.\n\n"
         "Options:");
    for (const struct flag *flag = flags; flag < flags + FLAG_COUNT; flag++) {
        char usage[NAME_SIZE];
        snprintf(usage, sizeof usage, "%s %s", flag->name,
                 flag->placeholder ? flag->placeholder : "");
        printf("  --%-23s %s\n", usage, flag->help);
    }
    puts("\nEach option is also a variable: --max-body is MKPD_MAX_BODY. SIZE is bytes, or a\n"
         "number with K, M or G (powers of 1024); TIME is seconds, or a number with s, m, h or "
         "d.\n\n"
         "Examples:\n"
         "  mkpd serve --workers 4\n"
         "  mkpd serve --listen 0.0.0.0:8080 --token-file /etc/mkpd/token");
}

static bool set(struct settings *settings, const struct flag *flag, const char *source,
                const char *value) {
    const char *expected = flag->read(value, (char *)settings + flag->offset);
    return !expected || complain("%s must be %s, not \"%s\"", source, expected, value);
}

static const struct flag *find(const char *argument) {
    if (strncmp(argument, "--", 2) != 0) return NULL;
    size_t size = strcspn(argument + 2, "=");
    for (const struct flag *flag = flags; flag < flags + FLAG_COUNT; flag++)
        if (strlen(flag->name) == size && memcmp(flag->name, argument + 2, size) == 0) return flag;
    return NULL;
}

static bool read_arguments(char **arguments, struct settings *settings, bool given[FLAG_COUNT]) {
    for (const char *argument; (argument = *arguments++);) {
        const struct flag *flag = find(argument);
        if (!flag)
            return complain("unknown option \"%.*s\"; `mkpd serve --help` lists them",
                            (int)strcspn(argument, "="), argument);
        char source[NAME_SIZE];
        snprintf(source, sizeof source, "--%s", flag->name);
        const char *equals = strchr(argument, '=');
        const char *value = equals ? equals + 1 : flag->placeholder ? *arguments++ : "true";
        if (!value) return complain("%s needs a value: %s", source, flag->placeholder);
        if (!set(settings, flag, source, value)) return false;
        given[flag - flags] = true;
    }
    return true;
}

static const char *name_variable(const struct flag *flag, char variable[static NAME_SIZE]) {
    snprintf(variable, NAME_SIZE, "MKPD_%s", flag->name);
    for (char *letter = variable; *letter; letter++)
        *letter = *letter == '-' ? '_' : (char)toupper(*letter);
    return variable;
}

static bool read_variables(struct settings *settings, const bool given[FLAG_COUNT],
                           struct notes *warnings) {
    char spellings[FLAG_COUNT][NAME_SIZE];
    const char *names[FLAG_COUNT + 1] = {NULL};
    for (size_t index = 0; index < FLAG_COUNT; index++)
        names[index] = name_variable(&flags[index], spellings[index]);
    variables_warn_of_unknown(names, warnings);

    for (size_t index = 0; index < FLAG_COUNT; index++) {
        const char *value = given[index] ? NULL : getenv(names[index]);
        if (value && !*value)
            notes_add(warnings, "%s is empty, so --%s is not set", names[index], flags[index].name);
        else if (value && !set(settings, &flags[index], names[index], value))
            return false;
    }
    return true;
}

static bool reconcile_nats(struct nats_settings *nats) {
    enum { MAX_PREFIX_SIZE = 32, MAX_REPLICAS = 5 };
    if (!nats->urls) {
        bool has_others = nats->prefix || nats->replicas || nats->credentials || nats->ca ||
                          nats->cert || nats->key;
        return !has_others || complain("the --nats-... options need --nats");
    }
    if (!HAS_NATS)
        return complain("--nats needs libnats, and this mkpd was built without it; install "
                        "libnats-dev and build again, without NATS=no");
    if (!nats->prefix) nats->prefix = "mkpd";
    size_t size = 0;
    while (isalnum((unsigned char)nats->prefix[size]) || nats->prefix[size] == '-') size++;
    if (nats->prefix[size] || size > MAX_PREFIX_SIZE)
        return complain("--nats-prefix must be up to %d letters, digits and hyphens",
                        MAX_PREFIX_SIZE);
    if (nats->replicas > MAX_REPLICAS)
        return complain("--nats-replicas must be from 1 to %d", MAX_REPLICAS);
    return !nats->cert == !nats->key || complain("--nats-cert and --nats-key go together");
}

static bool reconcile(struct settings *settings, struct notes *warnings) {
    if (!reconcile_nats(&settings->nats)) return false;
    if (settings->job_workers == 0) settings->job_workers = settings->workers;
    if (settings->max_buffered == 0) settings->max_buffered = BODIES_BUFFERED * settings->max_body;
    if (settings->max_buffered < settings->max_body)
        return complain("--max-buffered must be at least --max-body, %zu", settings->max_body);
    if (!settings->tls_cert != !settings->tls_key)
        return complain("--tls-cert and --tls-key go together");
    if (settings->token_file || settings->allow_unauthenticated) return true;
    if (settings->allowed_hosts.count > 0)
        notes_add(warnings, "--allow-host suggests a proxy in front, and anyone who reaches it may "
                            "call; add --token-file, or --allow-unauthenticated if that is meant");
    for (size_t index = 0; index < settings->cors_origins.count; index++)
        if (strcmp(settings->cors_origins.texts[index], "*") == 0)
            return complain("--cors-origin '*' lets every web site call; add --token-file, or "
                            "--allow-unauthenticated if that is meant");
    return true;
}

enum flags_outcome flags_read(int argc, char **argv, struct settings *settings,
                              struct notes *warnings) {
    *settings = defaults();
    for (int index = 1; index < argc; index++) {
        if (strcmp(argv[index], "--help") != 0 && strcmp(argv[index], "-h") != 0) continue;
        print_help();
        return FLAGS_HELPED;
    }
    bool given[FLAG_COUNT] = {false};
    bool valid = read_arguments(argv + 1, settings, given) &&
                 read_variables(settings, given, warnings) && reconcile(settings, warnings);
    return valid ? FLAGS_READ : FLAGS_REFUSED;
}

static void free_list(struct text_list *list) {
    for (size_t index = 0; index < list->count; index++) free(list->texts[index]);
    free(list->texts);
}

void settings_free(struct settings *settings) {
    free_list(&settings->cors_origins);
    free_list(&settings->allowed_hosts);
}
