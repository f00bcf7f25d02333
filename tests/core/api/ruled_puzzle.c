#include "ruled_puzzle.h"

#include <inttypes.h>
#include <stdio.h>

/* ---- Drawing ---- */

struct dealer {
    uint64_t *seed;
    unsigned traits;
    int64_t range; /* of profits and sizes */
};

static bool one_in(uint64_t *seed, int chances) { return draw(seed, 1, chances) == 1; }

static bool sometimes(const struct dealer *dealer, enum trait trait, int chances) {
    return dealer->traits & trait && one_in(dealer->seed, chances);
}

unsigned draw_rules(uint64_t *seed) {
    unsigned rules = 0;
    for (int rule = 0; rule < RULE_KINDS; rule++) rules |= (unsigned)one_in(seed, 3) << rule;
    return one_in(seed, 2) ? rules : rules & ~(unsigned)WITH_PACK_ALL;
}

unsigned draw_number_kinds(uint64_t *seed) { return (unsigned)draw(seed, 0, 15) * WITH_COPIES; }

/* Long numbers are tiny, or a hair from a whole one, so that their last digits decide what fits. */
static exact draw_amount(const struct dealer *dealer, int64_t low, int64_t high) {
    exact amount = draw(dealer->seed, low, high) * ONE;
    if (sometimes(dealer, WITH_ODDITIES, 7)) return 0;
    if (sometimes(dealer, WITH_LONG_NUMBERS, 5)) return draw(dealer->seed, 1, 999);
    if (sometimes(dealer, WITH_LONG_NUMBERS, 2))
        return amount + (exact)draw(dealer->seed, amount > 0 ? -2 : 0, 2) * 100000000;
    if (sometimes(dealer, WITH_DECIMALS, 2)) amount += draw(dealer->seed, 0, 19) * (ONE / 20);
    return amount;
}

static exact draw_size(const struct dealer *dealer) {
    return draw_amount(dealer, 1 + dealer->range / 5, dealer->range);
}

static exact draw_profit(const struct dealer *dealer) {
    exact profit = draw_amount(dealer, 1, dealer->range);
    return sometimes(dealer, WITH_ODDITIES, 4) ? -profit : profit;
}

static exact draw_room(const struct dealer *dealer) {
    return draw_amount(dealer, 2 * dealer->range / 3, 2 * dealer->range);
}

static int draw_quantity(const struct dealer *dealer, int most) {
    if (sometimes(dealer, WITH_ODDITIES, 8)) return 0;
    return sometimes(dealer, WITH_COPIES, 2) ? (int)draw(dealer->seed, 1, most) : 1;
}

static int draw_maximum(const struct dealer *dealer, enum trait trait, int most) {
    if (!(dealer->traits & trait) || one_in(dealer->seed, 5)) return NONE;
    return sometimes(dealer, WITH_ODDITIES, 8) ? 0 : (int)draw(dealer->seed, 1, most);
}

static void draw_knapsack(const struct dealer *dealer, struct ruled_knapsack *knapsack) {
    knapsack->capacity = draw_room(dealer);
    knapsack->copies = draw_quantity(dealer, 3);
    if (sometimes(dealer, WITH_UNLIMITED, 2) || sometimes(dealer, WITH_PACK_ALL, 2))
        knapsack->copies = NONE;
    knapsack->cost = dealer->traits & WITH_PACK_ALL ? ONE : 0;
    if (dealer->traits & WITH_COST) knapsack->cost = draw_amount(dealer, 0, 3 * dealer->range / 2);
    for (int resource = 0; resource < RESOURCES; resource++)
        knapsack->limits[resource] = sometimes(dealer, WITH_LIMITS, 2) ? draw_room(dealer) : NONE;
    knapsack->max_items = draw_maximum(dealer, WITH_MAX_ITEMS, 3);
    knapsack->max_classes = draw_maximum(dealer, WITH_MAX_CLASSES, 2);
}

static void draw_offers(const struct dealer *dealer, int knapsack_count, struct ruled_item *item,
                        const struct ruled_item *twin) {
    bool profitless = dealer->traits & WITH_PACK_ALL && !(dealer->traits & WITH_COST);
    exact profit = profitless ? 0 : twin ? twin->profit[0] : draw_profit(dealer);
    exact weight = twin ? twin->weight[0] : draw_size(dealer);
    for (int knapsack = 0; knapsack < knapsack_count; knapsack++) {
        item->profit[knapsack] =
            sometimes(dealer, WITH_PROFIT_BY_KNAPSACK, 2) ? draw_profit(dealer) : profit;
        item->weight[knapsack] =
            sometimes(dealer, WITH_WEIGHT_BY_KNAPSACK, 2) ? draw_size(dealer) : weight;
        item->barred |= (unsigned)sometimes(dealer, WITH_ALLOWED, 4) << knapsack;
    }
}

static void draw_item_rules(const struct dealer *dealer, int item_count, struct ruled_item *item) {
    item->required = dealer->traits & WITH_PACK_ALL || sometimes(dealer, WITH_REQUIRED, 4);
    for (int tries = 0; tries < 2; tries++)
        if (sometimes(dealer, WITH_REQUIRES, 4))
            item->needs |= 1U << draw(dealer->seed, 0, item_count - 1);
    item->class_number =
        dealer->traits & WITH_MAX_CLASSES ? (int)draw(dealer->seed, NONE, CLASSES - 1) : NONE;
    for (int resource = 0; resource < RESOURCES; resource++)
        if (dealer->traits & WITH_LIMITS && !one_in(dealer->seed, 3))
            item->uses[resource] = draw_size(dealer);
}

struct ruled_puzzle ruled_draw(uint64_t *seed, unsigned traits, int pieces) {
    struct ruled_puzzle puzzle = {.seed = *seed};
    struct dealer dealer = {seed, traits, one_in(seed, 2) ? 6 : 40};
    puzzle.knapsack_count =
        sometimes(&dealer, WITH_ODDITIES, 50) ? 0 : (int)draw(seed, 1, RULED_KNAPSACKS);
    for (int at = 0; at < puzzle.knapsack_count; at++) {
        draw_knapsack(&dealer, &puzzle.knapsacks[at]);
        if (sometimes(&dealer, WITH_TWINS, 2))
            puzzle.knapsacks[at].capacity = puzzle.knapsacks[0].capacity;
    }
    while (pieces > 0 && puzzle.item_count < RULED_ITEMS) {
        struct ruled_item *item = &puzzle.items[puzzle.item_count++];
        bool twin = item > puzzle.items && sometimes(&dealer, WITH_TWINS, 2);
        draw_offers(&dealer, puzzle.knapsack_count, item, twin ? item - 1 : NULL);
        pieces -= item->copies = draw_quantity(&dealer, pieces < 4 ? pieces : 4);
    }
    for (int at = 0; at < puzzle.item_count; at++)
        draw_item_rules(&dealer, puzzle.item_count, &puzzle.items[at]);
    return puzzle;
}

int ruled_copies(const struct ruled_puzzle *puzzle, int knapsack) {
    if (puzzle->knapsacks[knapsack].copies != NONE) return puzzle->knapsacks[knapsack].copies;
    int pieces = 0;
    for (int item = 0; item < puzzle->item_count; item++) pieces += puzzle->items[item].copies;
    return pieces;
}

/* ---- As an instance ---- */

mkp_number number_from(exact steps) {
    int exponent = STEP;
    for (; exponent < 0 && steps % 10 == 0; exponent++) steps /= 10;
    assert_true(steps == (int64_t)steps);
    return (mkp_number){(int64_t)steps, exponent};
}

/* Leaves out those that equal `absent`. Returns how many it lists. */
static size_t list_amounts(const exact *amounts, exact absent, mkp_amount *list) {
    size_t count = 0;
    for (size_t resource = 0; resource < RESOURCES; resource++)
        if (amounts[resource] != absent)
            list[count++] = (mkp_amount){resource, number_from(amounts[resource])};
    return count;
}

static bool varies(const struct ruled_puzzle *puzzle, const exact *by_knapsack) {
    for (int knapsack = 1; knapsack < puzzle->knapsack_count; knapsack++)
        if (by_knapsack[knapsack] != by_knapsack[0]) return true;
    return false;
}

static void add_knapsack(mkp_instance *instance, size_t at, const struct ruled_knapsack *knapsack) {
    mkp_amount limits[RESOURCES];
    bool unlimited = knapsack->copies == NONE;
    assert_false(mkp_add_knapsack(instance, number_from(knapsack->capacity),
                                  unlimited ? 1 : knapsack->copies));
    if (unlimited) assert_false(mkp_set_unlimited(instance, at));
    assert_false(mkp_set_cost(instance, at, number_from(knapsack->cost)));
    assert_false(
        mkp_set_limits(instance, at, limits, list_amounts(knapsack->limits, NONE, limits)));
    if (knapsack->max_items != NONE)
        assert_false(mkp_set_max_items(instance, at, knapsack->max_items));
    if (knapsack->max_classes != NONE)
        assert_false(mkp_set_max_classes(instance, at, knapsack->max_classes));
}

static void set_offers(mkp_instance *instance, size_t at, const struct ruled_puzzle *puzzle) {
    const struct ruled_item *item = &puzzle->items[at];
    size_t knapsacks[RULED_KNAPSACKS], count = 0;
    mkp_number profits[RULED_KNAPSACKS], weights[RULED_KNAPSACKS];
    for (int knapsack = 0; knapsack < puzzle->knapsack_count; knapsack++) {
        if (has_member(item->barred, knapsack)) continue;
        profits[count] = number_from(item->profit[knapsack]);
        weights[count] = number_from(item->weight[knapsack]);
        knapsacks[count++] = (size_t)knapsack;
    }
    bool by_profit = varies(puzzle, item->profit), by_weight = varies(puzzle, item->weight);
    if (item->barred || by_profit || by_weight)
        assert_false(mkp_set_allowed(instance, at, knapsacks, by_profit ? profits : NULL,
                                     by_weight ? weights : NULL, count));
}

static void set_item_rules(mkp_instance *instance, size_t at, const struct ruled_item *item) {
    mkp_amount uses[RESOURCES];
    size_t needs[RULED_ITEMS], count = 0;
    for (int other = 0; other < RULED_ITEMS; other++)
        if (has_member(item->needs, other)) needs[count++] = (size_t)other;
    assert_false(mkp_set_requires(instance, at, needs, count));
    assert_false(mkp_set_uses(instance, at, uses, list_amounts(item->uses, 0, uses)));
    if (item->required) assert_false(mkp_set_required(instance, at));
    if (item->class_number != NONE)
        assert_false(mkp_set_class(instance, at, (uint32_t)item->class_number));
}

mkp_instance *ruled_instance(const struct ruled_puzzle *puzzle) {
    mkp_instance *instance = mkp_instance_new();
    assert_non_null(instance);
    for (int at = 0; at < puzzle->knapsack_count; at++)
        add_knapsack(instance, (size_t)at, &puzzle->knapsacks[at]);
    for (const struct ruled_item *item = puzzle->items; item < puzzle->items + puzzle->item_count;
         item++)
        assert_false(mkp_add_item(instance, number_from(item->profit[0]),
                                  number_from(item->weight[0]), item->copies));
    for (size_t at = 0; at < (size_t)puzzle->item_count; at++) {
        set_offers(instance, at, puzzle);
        set_item_rules(instance, at, &puzzle->items[at]);
    }
    return instance;
}

/* ---- As a request. Items are named i0, i1, ..., knapsacks k0, ... and resources r0, ... ---- */

static void print_number(exact steps) {
    mkp_number number = number_from(steps);
    fprintf(stderr, "%" PRId64, number.digits);
    if (number.exponent != 0) fprintf(stderr, "e%d", number.exponent);
}

/* An object of the chosen amounts; without amounts, an array of the chosen names. */
static void print_chosen(const char *field, char letter, unsigned chosen, const exact *amounts) {
    const char *comma = "";
    fprintf(stderr, ",\"%s\":%c", field, amounts ? '{' : '[');
    for (int at = 0; chosen >> at; at++) {
        if (!has_member(chosen, at)) continue;
        fprintf(stderr, "%s\"%c%d\"%s", comma, letter, at, amounts ? ":" : "");
        if (amounts) print_number(amounts[at]);
        comma = ",";
    }
    fputc(amounts ? '}' : ']', stderr);
}

static void print_field(const char *field, exact steps) {
    fprintf(stderr, ",\"%s\":", field);
    print_number(steps);
}

static unsigned limited_resources(const struct ruled_knapsack *knapsack) {
    unsigned limited = 0;
    for (int resource = 0; resource < RESOURCES; resource++)
        limited |= (unsigned)(knapsack->limits[resource] != NONE) << resource;
    return limited;
}

static void print_item(const struct ruled_puzzle *puzzle, const struct ruled_item *item) {
    unsigned allowed = ((1U << puzzle->knapsack_count) - 1) & ~item->barred, limited = 0;
    for (int knapsack = 0; knapsack < puzzle->knapsack_count; knapsack++)
        limited |= limited_resources(&puzzle->knapsacks[knapsack]);
    if (varies(puzzle, item->profit))
        print_chosen("profit", 'k', allowed, item->profit);
    else
        print_field("profit", item->profit[0]);
    if (varies(puzzle, item->weight))
        print_chosen("weight", 'k', allowed, item->weight);
    else
        print_field("weight", item->weight[0]);
    fprintf(stderr, ",\"quantity\":%d", item->copies);
    if (item->required) fputs(",\"required\":true", stderr);
    if (item->barred) print_chosen("allowed", 'k', allowed, NULL);
    if (item->needs) print_chosen("requires", 'i', item->needs, NULL);
    if (limited) print_chosen("uses", 'r', limited, item->uses);
    if (item->class_number != NONE) fprintf(stderr, ",\"class\":%d", item->class_number);
}

static void print_knapsack(const struct ruled_knapsack *knapsack) {
    unsigned limited = limited_resources(knapsack);
    print_field("capacity", knapsack->capacity);
    if (knapsack->copies == NONE)
        fputs(",\"quantity\":\"unlimited\"", stderr);
    else
        fprintf(stderr, ",\"quantity\":%d", knapsack->copies);
    if (knapsack->cost != 0) print_field("cost", knapsack->cost);
    if (limited) print_chosen("limits", 'r', limited, knapsack->limits);
    if (knapsack->max_items != NONE) fprintf(stderr, ",\"max_items\":%d", knapsack->max_items);
    if (knapsack->max_classes != NONE)
        fprintf(stderr, ",\"max_classes\":%d", knapsack->max_classes);
}

void ruled_expect(const struct ruled_puzzle *puzzle, bool holds, const char *condition,
                  const char *file, int line) {
    if (holds) return;
    fprintf(stderr, "seed %" PRIu64 "\n{\"items\":[", puzzle->seed);
    for (int at = 0; at < puzzle->item_count; at++) {
        fprintf(stderr, "%s\n {\"id\":\"i%d\"", at > 0 ? "," : "", at);
        print_item(puzzle, &puzzle->items[at]);
        fputc('}', stderr);
    }
    fputs("],\n\"knapsacks\":[", stderr);
    for (int at = 0; at < puzzle->knapsack_count; at++) {
        fprintf(stderr, "%s\n {\"id\":\"k%d\"", at > 0 ? "," : "", at);
        print_knapsack(&puzzle->knapsacks[at]);
        fputc('}', stderr);
    }
    fputs("]}\n", stderr);
    fail_msg("%s:%d: expected %s", file, line, condition);
}
