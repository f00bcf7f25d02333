/* Loads two vans with libmkp. Build: cc library.c $(pkg-config --cflags --libs mkp) */
#include <mkp.h>

#include <stdio.h>
#include <stdlib.h>

/* Numbers are exact decimals: {4105, -1} is 410.5. */
static const struct {
    const char *name;
    mkp_number profit, weight;
    int quantity;
} items[] = {{"pump", {4105, -1}, {48, 0}, 3},
             {"generator", {900, 0}, {95, 0}, 1},
             {"valve", {120, 0}, {125, -1}, 4},
             {"compressor", {640, 0}, {71, 0}, 1}};

static void check(mkp_error error) {
    if (error == MKP_OK) return;
    fprintf(stderr, "%s\n", mkp_error_text(error));
    exit(EXIT_FAILURE);
}

int main(void) {
    mkp_instance *instance = mkp_instance_new();
    mkp_options *options = mkp_options_new();
    check(instance && options ? MKP_OK : MKP_ERROR_MEMORY);
    for (size_t i = 0; i < sizeof items / sizeof *items; i++)
        check(mkp_add_item(instance, items[i].profit, items[i].weight, items[i].quantity));
    check(mkp_add_knapsack(instance, (mkp_number){120, 0}, 2));
    check(mkp_set_option(options, MKP_TIME_LIMIT, 2));

    mkp_report *report = NULL;
    check(mkp_solve(instance, options, &report));
    const mkp_summary *summary = mkp_report_summary(report);
    printf("%s: profit %g, at most %g\n", summary->optimal ? "optimal" : "feasible",
           mkp_number_to_double(summary->lower_bound), mkp_number_to_double(summary->upper_bound));
    for (size_t van = 0; mkp_report_load(report, van); van++) {
        const mkp_load *load = mkp_report_load(report, van);
        printf("van %zu, weight %g:", van, mkp_number_to_double(load->weight));
        for (size_t i = 0; i < load->item_count; i++) printf(" %s", items[load->items[i]].name);
        printf("\n");
    }

    mkp_report_free(report);
    mkp_options_free(options);
    mkp_instance_free(instance);
    return EXIT_SUCCESS;
}
