/* The daemon's life: start the parts, run the event loop, reload on SIGHUP, and wind down on
 * SIGTERM or SIGINT.
 *
 * Winding down refuses new work, gives running calls their best report, and returns running jobs
 * to the queue. It ends when all of that is delivered, at a deadline, or on a second signal.
 */
#include "serve/serve.h"

#include "http/server.h"
#include "jobs/jobs.h"
#include "pool/worker.h"
#include "runtime/clock.h"
#include "runtime/log.h"
#include "runtime/timer.h"
#include "serve/backstop.h"
#include "serve/descriptors.h"
#include "serve/flags.h"
#include "serve/listener.h"
#include "serve/secrets.h"

#include <errno.h>
#include <malloc.h>
#include <math.h>
#include <signal.h>
#include <systemd/sd-daemon.h>
#include <unistd.h>

static const double WIND_DOWN_SECONDS = POOL_LONG_GRACE + 2, WIND_DOWN_CHECK_SECONDS = 0.01;
static const double DISMANTLE_SECONDS = 1;
enum { EXIT_OK, EXIT_FAILED, EXIT_USAGE };
enum { MAPPED_FROM_BYTES = 256 * 1024 };

struct daemon {
    struct service service;
    struct server *server;
    struct remarks *remarks;
    size_t open_file_limit;
    struct timer wind_down;
    double stop_by;
    bool stopped;
    bool misused; /* it could not start, and a flag is at fault */
};

static void check_wind_down(void *context) {
    struct daemon *daemon = context;
    bool quiet = daemon->service.exchanges == 0 && jobs_are_quiet(daemon->service.jobs);
    daemon->stopped = quiet || steady_seconds() >= daemon->stop_by;
    timer_arm(&daemon->wind_down, WIND_DOWN_CHECK_SECONDS);
}

static int on_signal(sd_event_source *source, const struct signalfd_siginfo *signal,
                     void *context) {
    (void)source;
    struct daemon *daemon = context;
    if (daemon->service.stopping) {
        daemon->stop_by = 0;
        return 0;
    }
    sd_notify(false, "STOPPING=1");
    log_event(LEVEL_INFO, "stopping", json_pack("{si}", "signal", (int)signal->ssi_signo));
    daemon->service.stopping = true;
    daemon->stop_by = steady_seconds() + WIND_DOWN_SECONDS;
    server_wind_down(daemon->server);
    jobs_wind_down(daemon->service.jobs);
    check_wind_down(daemon);
    return 0;
}

static int on_hang_up(sd_event_source *source, const struct signalfd_siginfo *signal,
                      void *service) {
    (void)source, (void)signal;
    secrets_reload(service);
    return 0;
}

/* Before any thread or worker starts, since they inherit all of this. */
static void prepare_process(void) {
    sigset_t awaited;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGTERM);
    sigaddset(&awaited, SIGINT);
    sigaddset(&awaited, SIGHUP);
    sigprocmask(SIG_BLOCK, &awaited, NULL);
    signal(SIGPIPE, SIG_IGN);
    signal(SIGUSR1, SIG_IGN); /* these two, since log rotators send them */
    signal(SIGUSR2, SIG_IGN);
    signal(SIGXFSZ, SIG_IGN); /* a file size limit is a full disk, not a reason to die */
    signal(SIGCHLD, SIG_DFL);
    mallopt(M_MMAP_THRESHOLD, MAPPED_FROM_BYTES); /* so that large bodies go back to the system */
}

static bool start_loop(struct daemon *daemon) {
    sd_event **loop = &daemon->service.loop;
    return (sd_event_new(loop) >= 0 &&
            sd_event_add_signal(*loop, NULL, SIGTERM, on_signal, daemon) >= 0 &&
            sd_event_add_signal(*loop, NULL, SIGINT, on_signal, daemon) >= 0 &&
            sd_event_add_signal(*loop, NULL, SIGHUP, on_hang_up, &daemon->service) >= 0 &&
            timer_init(&daemon->wind_down, *loop, check_wind_down, daemon)) ||
           complain("cannot start the event loop");
}

static bool start_pools(struct service *service) {
    const struct settings *settings = service->settings;
    if (!(settings->role & ROLE_API)) return true;
    struct pool_shape calls = {"calls", settings->workers, settings->max_queue, 0};
    struct pool_shape checks = {"checks", 1, settings->max_connections, 0};
    service->calls = pool_new(service->loop, settings, calls);
    if (service->calls) service->checks = pool_new(service->loop, settings, checks);
    return service->checks || complain("cannot start a worker: %s", strerror(errno));
}

static bool start_jobs(struct daemon *daemon) {
    struct service *service = &daemon->service;
    struct backstop backstop;
    backstop_arm(&backstop, INFINITY);
    service->jobs = jobs_new(service->loop, service->settings, &daemon->misused);
    backstop_disarm(&backstop);
    return service->jobs;
}

static bool start(struct daemon *daemon, const struct listener *listener) {
    struct service *service = &daemon->service;
    const struct settings *settings = service->settings;
    service->loopback = listener->loopback;
    service->metrics.started_at = unix_milliseconds();
    daemon->open_file_limit = descriptors_raise_limit();
    if (!descriptors_share_out(daemon->open_file_limit, settings, &service->limits,
                               daemon->remarks) ||
        !start_loop(daemon))
        return false;
    daemon->server = server_new(service, listener->socket);
    if (!daemon->server || !start_jobs(daemon) || !start_pools(service)) return false;

    log_event(LEVEL_INFO, "listening",
              json_pack("{ss si ss si ss sI sI}", "url", listener->url, "port", listener->port,
                        "version", MKP_VERSION, "pid", getpid(), "store",
                        jobs_store_name(service->jobs), "max_connections",
                        (json_int_t)service->limits.served, "max_open_files",
                        (json_int_t)daemon->open_file_limit));
    remarks_log(daemon->remarks);
    sd_notifyf(false, "READY=1\nSTATUS=Listening on %s", listener->url);
    sd_event_set_watchdog(service->loop, true);
    return true;
}

/* Whatever holds an exchange goes before the server does. */
static void dismantle(struct daemon *daemon) {
    struct service *service = &daemon->service;
    pool_free(service->calls);
    pool_free(service->checks);
    jobs_free(service->jobs);
    server_free(daemon->server);
    timer_free(&daemon->wind_down);
    sd_event_unref(service->loop);
}

static int run(struct daemon *daemon) {
    struct listener listener;
    enum listener_outcome outcome = listener_open(daemon->service.settings, &listener);
    if (outcome != LISTENER_OPEN) return outcome == LISTENER_REFUSED ? EXIT_USAGE : EXIT_FAILED;

    if (!start(daemon, &listener)) {
        dismantle(daemon);
        return daemon->misused ? EXIT_USAGE : EXIT_FAILED;
    }
    while (!daemon->stopped) {
        int result = sd_event_run(daemon->service.loop, UINT64_MAX);
        if (result >= 0) continue;
        log_event(LEVEL_ERROR, "loop_failed", json_pack("{ss}", "detail", strerror(-result)));
        return EXIT_FAILED;
    }
    struct backstop backstop;
    backstop_arm(&backstop, fmax(daemon->stop_by, steady_seconds()) + DISMANTLE_SECONDS);
    dismantle(daemon);
    backstop_disarm(&backstop);
    log_event(LEVEL_INFO, "stopped", NULL);
    return EXIT_OK;
}

static int serve(const struct settings *settings, struct remarks *remarks) {
    prepare_process();
    struct daemon daemon = {.service.settings = settings, .remarks = remarks};
    int status = secrets_load(&daemon.service, remarks) ? run(&daemon) : EXIT_USAGE;
    secrets_free(&daemon.service);
    return status;
}

int serve_main(int argc, char **argv) {
    if (argc == 2 && strcmp(argv[1], WORKER_ARGUMENT) == 0) return worker_main();
    struct settings settings;
    struct remarks remarks = {0};
    enum flags_outcome outcome = flags_read(argc, argv, &settings, &remarks.warnings);
    int status = outcome == FLAGS_READ     ? serve(&settings, &remarks)
                 : outcome == FLAGS_HELPED ? EXIT_OK
                                           : EXIT_USAGE;
    remarks_complain(&remarks);
    settings_free(&settings);
    return status;
}
