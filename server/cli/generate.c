/* `mkpd generate`. */
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flags.h"
#include "cli/recipe.h"

enum { RECIPE, CLASS, ITEMS, KNAPSACKS, MIN_WEIGHT, MAX_WEIGHT, SPREAD, SEED, COUNT, SETTINGS };

static const struct usage usage = {
    "",
    0,
    "Write a benchmark instance as a line of JSON; the same flags give the same one.\n"
    "The knapsacks hold half the total weight. In the fk recipe their sizes are\n"
    "random, and in the paper recipe two of them hold 0.3 and 0.2 of the weight.",
    "  mkpd generate --items 1000 --knapsacks 250 --class strong --seed 7\n"
    "  mkpd generate --items 200 --knapsacks 10 --max-weight 1e9\n"
    "  mkpd generate --recipe paper --min-weight 50 --max-weight 150 --count 100\n",
    {{"recipe", "NAME", "how to draw the instance (default fk)", recipe_names, RECIPE},
     {"class", "NAME", "how profit follows weight (default uncorrelated)", profit_class_names,
      CLASS},
     {"items", "N", "default 60, or 20 in the paper recipe", .id = ITEMS},
     {"knapsacks", "N", "default 10, or 2", .id = KNAPSACKS},
     {"min_weight", "N", "default 10, or 90", .id = MIN_WEIGHT},
     {"max_weight", "N", "default 1000, or 110", .id = MAX_WEIGHT},
     {"spread", "N",
      "weak profits are within N of the weight (default max-weight / 10), and strong ones N above "
      "it (default max-weight / 100)",
      .id = SPREAD},
     {"seed", "N", "default 1", .id = SEED},
     {"count", "N", "write N instances, with consecutive seeds", .id = COUNT}}};

static const struct {
    int64_t least, most;
    int64_t presets[2]; /* by recipe */
} settings[SETTINGS] = {
    [ITEMS] = {0, 1 << 30, {60, 20}},
    [KNAPSACKS] = {1, 1 << 30, {10, 2}},
    [MIN_WEIGHT] = {1, INT64_C(1) << 50, {10, 90}},
    [MAX_WEIGHT] = {1, INT64_C(1) << 50, {1000, 110}},
    [SPREAD] = {0, INT64_C(1) << 50, {-1, -1}}, /* follows from the weights */
    [SEED] = {0, INT64_C(1) << 62, {1, 1}},
    [COUNT] = {1, 1 << 30, {1, 1}},
};

static bool read_settings(const struct arguments *arguments, int64_t values[SETTINGS]) {
    bool given[SETTINGS] = {0};
    for (size_t i = 0; i < arguments->given_count; i++) {
        struct given_flag flag = arguments->given[i];
        int id = flag.flag->id;
        int choice = 0;
        if (flag.flag->choices
                ? !flag_choice(flag, &choice)
                : !flag_whole_number(flag, settings[id].least, settings[id].most, &values[id]))
            return false;
        if (flag.flag->choices) values[id] = choice;
        given[id] = true;
    }
    for (int id = ITEMS; id < SETTINGS; id++)
        if (!given[id]) values[id] = settings[id].presets[values[RECIPE]];
    if (!given[SPREAD]) {
        values[SPREAD] = values[MAX_WEIGHT] / (values[CLASS] == PROFITS_WEAK ? 10 : 100);
        if (values[SPREAD] == 0) values[SPREAD] = 1;
    }
    return true;
}

static bool check_settings(const int64_t values[SETTINGS]) {
    if (values[MIN_WEIGHT] > values[MAX_WEIGHT]) {
        console_say("--min-weight (%lld) is above --max-weight (%lld)",
                    (long long)values[MIN_WEIGHT], (long long)values[MAX_WEIGHT]);
        return false;
    }
    if (values[ITEMS] <= (INT64_C(1) << 53) / values[MAX_WEIGHT]) return true;
    console_say("--items times --max-weight can be at most 2^53, the largest capacity");
    return false;
}

int generate_main(int argc, char **argv) {
    struct arguments arguments;
    int64_t values[SETTINGS] = {0};
    if (!flags_parse(&usage, argc, argv, &arguments)) return arguments.exit_status;
    if (!read_settings(&arguments, values) || !check_settings(values)) return EXIT_USAGE;
    struct recipe recipe = {.kind = (enum recipe_kind)values[RECIPE],
                            .profit_class = (enum profit_class)values[CLASS],
                            .item_count = values[ITEMS],
                            .knapsack_count = values[KNAPSACKS],
                            .min_weight = values[MIN_WEIGHT],
                            .max_weight = values[MAX_WEIGHT],
                            .spread = values[SPREAD],
                            .seed = values[SEED]};
    for (int64_t i = 0; i < values[COUNT] && !ferror(stdout); i++, recipe.seed++)
        recipe_write(&recipe, stdout);
    return console_finish();
}
