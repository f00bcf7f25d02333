/* A computation as seen from a terminal; see watch.h. The line is redrawn from the cancel poll, so
 * its clock runs even while the bounds stand still. */
#include "cli/watch.h"

#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

#include "cli/outcome.h"

static const double REDRAW_SECONDS = 0.1;

/* `timeout` and some shells signal both a process and its group, which is still one request. */
static const double ECHO_SECONDS = 0.5;

static volatile sig_atomic_t interrupted;

static struct {
    bool enabled, drawn, has_summary;
    double started, due;
    enum objective objective;
    mkp_summary summary;
} line;

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC_COARSE, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

/* NOLINTBEGIN(bugprone-signal-handler,cert-sig30-c): POSIX makes each of these calls safe here. */
static void interrupt(int number) {
    static double first;
    if (!interrupted) first = now();
    interrupted = 1;
    if (now() - first < ECHO_SECONDS) return;
    (void)signal(number, SIG_DFL);
    (void)raise(number);
}
/* NOLINTEND(bugprone-signal-handler,cert-sig30-c) */

static void draw(double seconds) {
    char text[4 * NUMBER_TEXT_SIZE];
    const mkp_summary *summary = &line.summary;
    const char *side = line.objective == OBJECTIVE_PROFIT ? "upper" : "lower";
    mkp_number bound = outcome_figure(line.objective, summary->upper_bound);
    if (line.has_summary && summary->outcome == MKP_PACKED)
        (void)snprintf(text, sizeof text, "%.1f s  packing %s  %s bound %s  gap %.3g%%", seconds,
                       NUMBER_TEXT(outcome_figure(line.objective, summary->lower_bound)), side,
                       NUMBER_TEXT(bound), 100 * summary->gap);
    else if (line.has_summary && summary->outcome == MKP_UNKNOWN)
        (void)snprintf(text, sizeof text, "%.1f s  no packing yet  %s bound %s", seconds, side,
                       NUMBER_TEXT(bound));
    else
        (void)snprintf(text, sizeof text, "%.1f s", seconds);
    struct winsize window = {0};
    ioctl(STDERR_FILENO, TIOCGWINSZ, &window);
    fprintf(stderr, "\r%.*s\033[K", window.ws_col > 0 ? window.ws_col - 1 : (int)sizeof text, text);
    line.drawn = true;
}

static bool poll_cancel(void *context) {
    (void)context;
    if (line.enabled && now() >= line.due) {
        draw(now() - line.started);
        line.due = now() + REDRAW_SECONDS;
    }
    return interrupted;
}

static void note_progress(const mkp_report *report, void *context) {
    (void)context;
    line.summary = *mkp_report_summary(report);
    line.has_summary = true;
}

struct task_hooks watch_start(bool show_progress, enum objective objective) {
    const char *terminal = getenv("TERM");
    line.enabled =
        show_progress && isatty(STDERR_FILENO) && !(terminal && !strcmp(terminal, "dumb"));
    line.objective = objective;
    line.started = now();
    line.due = line.started + REDRAW_SECONDS;

    struct sigaction action = {.sa_handler = interrupt, .sa_flags = SA_RESTART};
    sigfillset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
    return (struct task_hooks){poll_cancel, line.enabled ? note_progress : NULL, NULL};
}

void watch_stop(void) {
    if (line.drawn) fputs("\r\033[K", stderr);
    line.drawn = false;
}
