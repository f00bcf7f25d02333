/* `mkpd generate`. */
#include <math.h>
#include <stdlib.h>

#include "cli/commands.h"
#include "cli/console.h"
#include "cli/flags.h"
#include "cli/recipe.h"

enum {
    RECIPE,
    CLASS,
    ITEMS,
    KNAPSACKS,
    MIN_WEIGHT,
    MAX_WEIGHT,
    SPREAD,
    MAX_QUANTITY,
    SHARE,
    SEED,
    COUNT,
    SETTINGS
};

static const struct usage usage = {
    "",
    0,
    "Write a benchmark instance as a line of JSON; the same flags give the same one.\n"
    "The fk and paper recipes are the literature's, with room for half the weight.\n"
    "The bulk recipe has a few kinds of item in large quantities, and equal\n"
    "knapsacks. The others have the weights, profits and capacities of everyday\n"
    "data, so --class, --spread and the weights' range do not apply to them.\n"
    "Of those, trucks, hosts, classes, portfolio, fleet and crews have rules.",
    "  mkpd generate --items 1000 --knapsacks 250 --class strong --seed 7\n"
    "  mkpd generate --items 200 --knapsacks 10 --max-weight 1e9\n"
    "  mkpd generate --recipe paper --min-weight 50 --max-weight 150 --count 100\n"
    "  mkpd generate --recipe files --items 200 --knapsacks 5 --share 0.98\n"
    "  mkpd generate --recipe bulk --max-quantity 400 --knapsacks 1000\n"
    "  mkpd generate --recipe trucks --items 150 --knapsacks 15 --share 0.6\n",
    {{"recipe", "NAME", "how to draw the instance (default fk)", recipe_names, RECIPE},
     {"class", "NAME", "how profit follows weight (default uncorrelated)", profit_class_names,
      CLASS},
     {"items", "N", "default 60; 20 in paper, and 25 kinds in bulk", .id = ITEMS},
     {"knapsacks", "N", "default 10; 2 in paper, and 25000 in bulk", .id = KNAPSACKS},
     {"min_weight", "N", "default 10, or 90 in paper", .id = MIN_WEIGHT},
     {"max_weight", "N", "default 1000, or 110 in paper", .id = MAX_WEIGHT},
     {"spread", "N",
      "weak profits are within N of the weight (default max-weight / 10), and strong ones N above "
      "it (default max-weight / 100)",
      .id = SPREAD},
     {"max_quantity", "N", "the most of one kind, in bulk (default 10000)", .id = MAX_QUANTITY},
     {"share", "X",
      "the share of the total weight that the knapsacks hold, except in fk and paper (default 0.9)",
      .id = SHARE},
     {"seed", "N", "default 1", .id = SEED},
     {"count", "N", "write N instances, with consecutive seeds", .id = COUNT}}};

/* Sets of recipes. All the families count as one. */
enum {
    IN_BULK = 1 << RECIPE_BULK,
    IN_FAMILIES = 1 << RECIPE_FAMILIES,
    IN_UNIFORM = 1 << RECIPE_FK | 1 << RECIPE_PAPER | IN_BULK,
    IN_ALL = IN_UNIFORM | IN_FAMILIES
};

static const struct {
    int applies;
    int64_t least, most;
    int64_t presets[RECIPE_FAMILIES + 1]; /* by recipe */
} settings[SETTINGS] = {
    [RECIPE] = {.applies = IN_ALL},
    [CLASS] = {.applies = IN_UNIFORM},
    [ITEMS] = {IN_ALL, 0, 1 << 30, {60, 20, 25, 60}},
    [KNAPSACKS] = {IN_ALL, 1, 1 << 30, {10, 2, 25000, 10}},
    [MIN_WEIGHT] = {IN_UNIFORM, 1, INT64_C(1) << 50, {10, 90, 10}},
    [MAX_WEIGHT] = {IN_UNIFORM, 1, INT64_C(1) << 50, {1000, 110, 1000}},
    [SPREAD] = {IN_UNIFORM, 0, INT64_C(1) << 50, {0}}, /* follows from the weights */
    [MAX_QUANTITY] = {IN_BULK, 1, 1 << 30, {1, 1, 10000, 1}},
    [SHARE] = {IN_BULK | IN_FAMILIES, 1, WHOLE_SHARE, {0, 0, 900000, 900000}},
    [SEED] = {IN_ALL, 0, INT64_C(1) << 62, {1, 1, 1, 1}},
    [COUNT] = {IN_ALL, 1, 1 << 30, {1, 1, 1, 1}},
};

static bool read_share(const char *text, int64_t *share) {
    char *end = NULL;
    double number = strtod(text, &end) * WHOLE_SHARE;
    if (*end == '\0' && number >= (double)settings[SHARE].least &&
        number <= (double)settings[SHARE].most) {
        *share = llround(number);
        return true;
    }
    console_say("--share takes a number from 0.000001 to 1, such as 0.98");
    return false;
}

static bool read_setting(struct given_flag flag, int64_t *value) {
    int id = flag.flag->id;
    if (id == SHARE) return read_share(flag.value, value);
    if (!flag.flag->choices)
        return flag_whole_number(flag, settings[id].least, settings[id].most, value);
    int choice = 0;
    if (!flag_choice(flag, &choice)) return false;
    *value = choice;
    return true;
}

static bool refuse_flag(int id, int64_t recipe) {
    char name[32];
    snprintf(name, sizeof name, "%s", usage.flags[id].name);
    for (char *letter = name; *letter; letter++)
        if (*letter == '_') *letter = '-';
    console_say("--%s does not apply to the %s recipe; it is for %s", name, recipe_names[recipe],
                id == SHARE          ? "all but fk and paper"
                : id == MAX_QUANTITY ? "bulk"
                                     : "fk, paper and bulk");
    return false;
}

static bool read_settings(const struct arguments *arguments, int64_t values[SETTINGS]) {
    bool given[SETTINGS] = {0};
    for (size_t i = 0; i < arguments->given_count; i++) {
        int id = arguments->given[i].flag->id;
        if (!read_setting(arguments->given[i], &values[id])) return false;
        given[id] = true;
    }
    int64_t group = values[RECIPE] < RECIPE_FAMILIES ? values[RECIPE] : RECIPE_FAMILIES;
    for (int id = CLASS; id < SETTINGS; id++) {
        if (!given[id])
            values[id] = settings[id].presets[group];
        else if (!(settings[id].applies & 1 << group))
            return refuse_flag(id, values[RECIPE]);
    }
    if (!given[SPREAD]) {
        values[SPREAD] = values[MAX_WEIGHT] / (values[CLASS] == PROFITS_WEAK ? 10 : 100);
        if (values[SPREAD] == 0) values[SPREAD] = 1;
    }
    return true;
}

static bool check_family(const int64_t values[SETTINGS]) {
    if (values[ITEMS] > FAMILY_MOST_COUNT || values[KNAPSACKS] > FAMILY_MOST_COUNT) {
        console_say("--items and --knapsacks can be at most %d in the %s recipe", FAMILY_MOST_COUNT,
                    recipe_names[values[RECIPE]]);
        return false;
    }
    if (values[RECIPE] != RECIPE_FAMILIES + FAMILY_INVOICES || values[ITEMS] >= values[KNAPSACKS])
        return true;
    console_say("--items must be at least --knapsacks, since every payment settles an invoice");
    return false;
}

static bool check_settings(const int64_t values[SETTINGS]) {
    if (values[RECIPE] >= RECIPE_FAMILIES) return check_family(values);
    if (values[MIN_WEIGHT] > values[MAX_WEIGHT]) {
        console_say("--min-weight (%lld) is above --max-weight (%lld)",
                    (long long)values[MIN_WEIGHT], (long long)values[MAX_WEIGHT]);
        return false;
    }
    if (values[ITEMS] * values[MAX_QUANTITY] <= (INT64_C(1) << 53) / values[MAX_WEIGHT])
        return true;
    console_say("--items times --max-weight%s can be at most 2^53, the largest capacity",
                values[RECIPE] == RECIPE_BULK ? " times --max-quantity" : "");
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
                            .max_quantity = values[MAX_QUANTITY],
                            .share = values[SHARE],
                            .seed = values[SEED]};
    for (int64_t i = 0; i < values[COUNT] && !ferror(stdout); i++, recipe.seed++) {
        if (recipe_write(&recipe, stdout)) continue;
        console_say("not enough memory for an instance of this size");
        return EXIT_FAILURE;
    }
    return console_finish();
}
