/* Benchmark instances from a seed; see recipe.h. Weights, profits and capacities each have a stream
 * of random numbers, so the four profit classes of a seed share their weights and capacities. */
#include "cli/recipe.h"

#include <inttypes.h>

#include "cli/draw.h"
#include "cli/rule_family.h"

const char *const recipe_names[] = {"fk",        "paper",    "bulk",     "files", "invoices",
                                    "freight",   "projects", "machines", "cuts",  "adverts",
                                    "parcels",   "tariff",   "trucks",   "hosts", "classes",
                                    "portfolio", "fleet",    "crews",    NULL};
const char *const profit_class_names[] = {"uncorrelated", "weak", "strong", "subset_sum", NULL};

static int64_t draw_weight(const struct recipe *recipe, struct stream *stream) {
    return draw_uniform(stream, recipe->min_weight, recipe->max_weight);
}

static int64_t draw_profit(const struct recipe *recipe, struct stream *stream, int64_t weight) {
    int64_t spread = recipe->spread;
    switch (recipe->profit_class) {
    case PROFITS_UNCORRELATED:
        return draw_weight(recipe, stream);
    case PROFITS_WEAK:
        return draw_uniform(stream, weight > spread ? weight - spread : 1, weight + spread);
    case PROFITS_STRONG:
        return weight + spread;
    default:
        return weight;
    }
}

static void put(FILE *out, int64_t index, int64_t number) {
    fprintf(out, "%s%" PRId64, index > 0 ? "," : "", number);
}

/* Each is 0.4 to 0.6 of the weight per knapsack, and the last brings the total to half the weight.
 * They are drawn again while that would leave the last too small for any item. */
static void write_fk_capacities(const struct recipe *recipe, int64_t total_weight, FILE *out) {
    int64_t count = recipe->knapsack_count;
    int64_t least = scaled(total_weight, 2, 5 * count);
    int64_t most = scaled(total_weight, 3, 5 * count);
    int64_t least_last = recipe->min_weight < least ? recipe->min_weight : least;
    struct stream stream = draw_open(recipe->seed, DRAW_CAPACITIES);
    struct stream accepted = {0};
    int64_t last = 0;
    do {
        accepted = stream;
        last = total_weight / 2;
        for (int64_t i = 0; i < count - 1; i++) last -= draw_uniform(&stream, least, most);
    } while (last < least_last);
    for (int64_t i = 0; i < count - 1; i++) put(out, i, draw_uniform(&accepted, least, most));
    put(out, count - 1, last);
}

/* Two get 0.3 and 0.2 of the weight. More fall evenly in that ratio, and also share half of it. */
static void write_paper_capacities(int64_t count, int64_t total_weight, FILE *out) {
    if (count == 1) put(out, 0, total_weight / 2);
    for (int64_t i = 0; count > 1 && i < count; i++)
        put(out, i, scaled(total_weight, 3 * (count - 1) - i, 5 * count * (count - 1)));
}

static void write_uniform(const struct recipe *recipe, FILE *out) {
    fputs("\"profits\":[", out);
    struct stream weights = draw_open(recipe->seed, DRAW_WEIGHTS);
    struct stream profits = draw_open(recipe->seed, DRAW_PROFITS);
    for (int64_t i = 0; i < recipe->item_count; i++)
        put(out, i, draw_profit(recipe, &profits, draw_weight(recipe, &weights)));

    fputs("],\"weights\":[", out);
    weights = draw_open(recipe->seed, DRAW_WEIGHTS);
    int64_t total_weight = 0;
    for (int64_t i = 0; i < recipe->item_count; i++) {
        int64_t weight = draw_weight(recipe, &weights);
        total_weight += weight;
        put(out, i, weight);
    }

    fputs("],\"capacities\":[", out);
    if (recipe->kind == RECIPE_FK)
        write_fk_capacities(recipe, total_weight, out);
    else
        write_paper_capacities(recipe->knapsack_count, total_weight, out);
    fputs("]}\n", out);
}

/* A seed keeps its kinds, and their proportions, at every max_quantity. */
static void write_bulk(const struct recipe *recipe, FILE *out) {
    struct stream weights = draw_open(recipe->seed, DRAW_WEIGHTS);
    struct stream profits = draw_open(recipe->seed, DRAW_PROFITS);
    struct stream quantities = draw_open(recipe->seed, DRAW_QUANTITIES);
    int64_t total_weight = 0;
    fputs("\"items\":[", out);
    for (int64_t i = 0; i < recipe->item_count; i++) {
        int64_t weight = draw_weight(recipe, &weights);
        int64_t quantity = draw_uniform(&quantities, 1, recipe->max_quantity);
        total_weight += weight * quantity;
        fprintf(out, "%s{\"profit\":%" PRId64 ",\"weight\":%" PRId64 ",\"quantity\":%" PRId64 "}",
                i > 0 ? "," : "", draw_profit(recipe, &profits, weight), weight, quantity);
    }
    fprintf(out, "],\"knapsacks\":[{\"capacity\":%" PRId64 ",\"quantity\":%" PRId64 "}]}\n",
            scaled(total_weight, recipe->share, WHOLE_SHARE * recipe->knapsack_count),
            recipe->knapsack_count);
}

/* Opens the instance with a name such as bulk-weak-25x100-quantity40-share0.9-seed1. */
static void write_name(const struct recipe *recipe, FILE *out) {
    fprintf(out, "{\"name\":\"%s", recipe_names[recipe->kind]);
    if (recipe->kind < RECIPE_FAMILIES)
        fprintf(out, "-%s", profit_class_names[recipe->profit_class]);
    fprintf(out, "-%" PRId64 "x%" PRId64, recipe->item_count, recipe->knapsack_count);
    if (recipe->kind == RECIPE_BULK) fprintf(out, "-quantity%" PRId64, recipe->max_quantity);
    if (recipe->kind >= RECIPE_BULK) fprintf(out, "-share%g", (double)recipe->share / WHOLE_SHARE);
    fprintf(out, "-seed%" PRId64 "\",", recipe->seed);
}

static void write_array(const char *name, const int64_t *numbers, int64_t count, FILE *out) {
    fprintf(out, "\"%s\":[", name);
    for (int64_t i = 0; i < count; i++) put(out, i, numbers[i]);
    fputc(']', out);
}

static struct sample sample_of(const struct recipe *recipe) {
    return (struct sample){.item_count = recipe->item_count,
                           .knapsack_count = recipe->knapsack_count,
                           .share = recipe->share,
                           .seed = recipe->seed};
}

static void write_rule_family(const struct recipe *recipe, FILE *out) {
    struct sample sample = sample_of(recipe);
    rule_family_write((enum rule_family)(recipe->kind - RECIPE_RULES), &sample, out);
    fputs("}\n", out);
}

static bool write_family(const struct recipe *recipe, FILE *out) {
    struct sample sample = sample_of(recipe);
    bool drawn = family_draw((enum family)(recipe->kind - RECIPE_FAMILIES), &sample);
    if (drawn) {
        write_name(recipe, out);
        write_array("profits", sample.profits, sample.item_count, out);
        fputc(',', out);
        write_array("weights", sample.weights, sample.item_count, out);
        fputc(',', out);
        write_array("capacities", sample.capacities, sample.knapsack_count, out);
        fputs("}\n", out);
    }
    family_free(&sample);
    return drawn;
}

bool recipe_write(const struct recipe *recipe, FILE *out) {
    if (recipe->kind >= RECIPE_FAMILIES && recipe->kind < RECIPE_RULES)
        return write_family(recipe, out);
    write_name(recipe, out);
    if (recipe->kind >= RECIPE_RULES)
        write_rule_family(recipe, out);
    else if (recipe->kind == RECIPE_BULK)
        write_bulk(recipe, out);
    else
        write_uniform(recipe, out);
    return true;
}
