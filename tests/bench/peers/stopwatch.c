/* Linked into the baseline, to print how long it ran once its libraries had been loaded. */
#include <stdio.h>
#include <time.h>

static struct timespec started;

__attribute__((constructor)) static void start(void) { clock_gettime(CLOCK_MONOTONIC, &started); }

__attribute__((destructor)) static void stop(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    printf("%.6f\n",
           (double)(now.tv_sec - started.tv_sec) + 1e-9 * (double)(now.tv_nsec - started.tv_nsec));
}
