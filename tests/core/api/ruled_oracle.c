#include "ruled_oracle.h"

enum { MOST_SETS = 1 << RULED_ITEMS };

void contents_add(const struct ruled_puzzle *puzzle, int knapsack, int item,
                  struct contents *contents) {
    const struct ruled_item *added = &puzzle->items[item];
    contents->profit += added->profit[knapsack];
    contents->weight += added->weight[knapsack];
    for (int resource = 0; resource < RESOURCES; resource++)
        contents->uses[resource] += added->uses[resource];
    contents->item_count++;
    if (added->class_number != NONE) contents->classes |= 1U << added->class_number;
    contents->barred |= has_member(added->barred, knapsack);
}

static bool within(exact amount, exact limit) { return limit == NONE || amount <= limit; }

bool contents_fit(const struct ruled_puzzle *puzzle, int knapsack,
                  const struct contents *contents) {
    const struct ruled_knapsack *holder = &puzzle->knapsacks[knapsack];
    for (int resource = 0; resource < RESOURCES; resource++)
        if (!within(contents->uses[resource], holder->limits[resource])) return false;
    return !contents->barred && contents->weight <= holder->capacity &&
           within(contents->item_count, holder->max_items) &&
           within(__builtin_popcount(contents->classes), holder->max_classes);
}

bool copies_obey(const struct ruled_puzzle *puzzle, const int *packed) {
    unsigned wanted = 0, whole = 0;
    for (int item = 0; item < puzzle->item_count; item++) {
        if (puzzle->items[item].required) wanted |= 1U << item;
        if (packed[item] > 0) wanted |= puzzle->items[item].needs;
        if (packed[item] == puzzle->items[item].copies) whole |= 1U << item;
    }
    return (wanted & ~whole) == 0;
}

/* Every copy of every item. A set of them is a mask. */
struct pieces {
    int count, item[RULED_ITEMS];
    unsigned sets;
};

static struct pieces pieces_of(const struct ruled_puzzle *puzzle) {
    struct pieces pieces = {0};
    for (int item = 0; item < puzzle->item_count; item++)
        for (int copy = 0; copy < puzzle->items[item].copies; copy++) {
            assert_true(pieces.count < RULED_ITEMS);
            pieces.item[pieces.count++] = item;
        }
    pieces.sets = 1U << pieces.count;
    return pieces;
}

static bool set_obeys(const struct ruled_puzzle *puzzle, const struct pieces *pieces,
                      unsigned set) {
    int packed[RULED_ITEMS] = {0};
    for (int piece = 0; piece < pieces->count; piece++)
        packed[pieces->item[piece]] += has_member(set, piece);
    return copies_obey(puzzle, packed);
}

/* What each set earns in one copy of the knapsack, less its cost; IMPOSSIBLE if it does not fit. */
static void list_earnings(const struct ruled_puzzle *puzzle, const struct pieces *pieces,
                          int knapsack, exact *earnings) {
    static struct contents contents[MOST_SETS];
    earnings[0] = 0;
    for (unsigned set = 1; set < pieces->sets; set++) {
        contents[set] = contents[set & (set - 1)];
        contents_add(puzzle, knapsack, pieces->item[__builtin_ctz(set)], &contents[set]);
        earnings[set] = contents_fit(puzzle, knapsack, &contents[set])
                            ? contents[set].profit - puzzle->knapsacks[knapsack].cost
                            : IMPOSSIBLE;
    }
}

static exact larger(exact a, exact b) { return a > b ? a : b; }

/* best[set] is the most that exactly that set earns in the knapsacks so far. */
static void add_copy(unsigned sets, const exact *earnings, exact *best) {
    for (unsigned set = sets; set-- > 0;) {
        if (best[set] == IMPOSSIBLE) continue;
        unsigned others = (sets - 1) & ~set;
        for (unsigned load = others; load > 0; load = (load - 1) & others)
            if (earnings[load] != IMPOSSIBLE)
                best[set | load] = larger(best[set | load], best[set] + earnings[load]);
    }
}

exact ruled_optimum(const struct ruled_puzzle *puzzle) {
    static exact earnings[MOST_SETS], best[MOST_SETS];
    struct pieces pieces = pieces_of(puzzle);
    for (unsigned set = 0; set < pieces.sets; set++) best[set] = set == 0 ? 0 : IMPOSSIBLE;
    for (int knapsack = 0; knapsack < puzzle->knapsack_count; knapsack++) {
        list_earnings(puzzle, &pieces, knapsack, earnings);
        for (int copy = ruled_copies(puzzle, knapsack); copy > 0; copy--)
            add_copy(pieces.sets, earnings, best);
    }
    exact optimum = IMPOSSIBLE;
    for (unsigned set = 0; set < pieces.sets; set++)
        if (best[set] > optimum && set_obeys(puzzle, &pieces, set)) optimum = best[set];
    return optimum;
}

exact ruled_formula(const struct ruled_puzzle *puzzle, const exact *multipliers) {
    static exact earnings[MOST_SETS], prices[MOST_SETS];
    struct pieces pieces = pieces_of(puzzle);
    exact total = IMPOSSIBLE;
    for (unsigned set = 0; set < pieces.sets; set++) {
        if (set > 0)
            prices[set] = prices[set & (set - 1)] + multipliers[pieces.item[__builtin_ctz(set)]];
        if (prices[set] > total && set_obeys(puzzle, &pieces, set)) total = prices[set];
    }
    for (int knapsack = 0; knapsack < puzzle->knapsack_count; knapsack++) {
        exact best = 0;
        list_earnings(puzzle, &pieces, knapsack, earnings);
        for (unsigned set = 1; set < pieces.sets; set++)
            best = larger(best, earnings[set] - prices[set]);
        total += best * ruled_copies(puzzle, knapsack);
    }
    return total;
}

struct ruled_puzzle without_values(const struct ruled_puzzle *puzzle) {
    struct ruled_puzzle bare = *puzzle;
    for (int knapsack = 0; knapsack < RULED_KNAPSACKS; knapsack++) {
        bare.knapsacks[knapsack].cost = 0;
        for (int item = 0; item < bare.item_count; item++) bare.items[item].profit[knapsack] = 0;
    }
    return bare;
}
