/* Usage: library_call SECONDS ITEMS KNAPSACKS PROFIT WEIGHT... CAPACITY...
 * Calls mkp_bounds on one instance over and over, and prints the seconds that each call took. */
#include <mkp.h>

#include <malloc.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double now(void) {
    struct timespec time;
    clock_gettime(CLOCK_MONOTONIC, &time);
    return (double)time.tv_sec + (double)time.tv_nsec * 1e-9;
}

static mkp_number take(char ***arguments) {
    if (!**arguments) exit(EXIT_FAILURE);
    return (mkp_number){strtoll(*(*arguments)++, NULL, 10), 0};
}

int main(int argc, char **argv) {
    if (argc < 2) return EXIT_FAILURE;
    mallopt(M_TRIM_THRESHOLD, 64 << 20); /* as mkpd does */
    mallopt(M_MMAP_THRESHOLD, 32 << 20);
    double seconds = strtod(argv[1], NULL);
    char **arguments = argv + 2;
    int64_t item_count = take(&arguments).digits;
    int64_t knapsack_count = take(&arguments).digits;
    mkp_instance *instance = mkp_instance_new();
    mkp_error error = instance ? MKP_OK : MKP_ERROR_MEMORY;
    for (int64_t item = 0; item < item_count && !error; item++) {
        mkp_number profit = take(&arguments);
        error = mkp_add_item(instance, profit, take(&arguments), 1);
    }
    for (int64_t knapsack = 0; knapsack < knapsack_count && !error; knapsack++)
        error = mkp_add_knapsack(instance, take(&arguments), 1);

    for (double end = now() + seconds; !error && now() < end;) {
        double start = now();
        mkp_report *report;
        error = mkp_bounds(instance, NULL, &report);
        mkp_report_free(report);
        printf("%.9f\n", now() - start);
    }
    mkp_instance_free(instance);
    return error ? EXIT_FAILURE : EXIT_SUCCESS;
}
