#include "oracle.h"

#include <string.h>

enum { SETS = 1 << MOST_PIECES, PLACES = 15 };

/* The puzzle in integers, a copy at a time, without the items that earn nothing. */
struct plain {
    int pieces, bins, sets, exponent;
    int item[MOST_PIECES];
    exact profit[MOST_PIECES], weight[MOST_PIECES], capacity[MOST_KNAPSACKS], total_capacity;
    exact set_weight[SETS];
};

exact steps_below(mkp_number number, int exponent) {
    exact steps = number.digits;
    for (; number.exponent > exponent; number.exponent--) steps *= 10;
    for (; number.exponent < exponent; number.exponent++) steps = steps / 10 - (steps % 10 < 0);
    return steps;
}

exact steps_above(mkp_number number, int exponent) {
    return -steps_below((mkp_number){-number.digits, number.exponent}, exponent);
}

static int lowest(int exponent, mkp_number number) {
    return number.exponent < exponent ? number.exponent : exponent;
}

int profit_exponent(const struct puzzle *puzzle) {
    int exponent = 0;
    for (int i = 0; i < puzzle->item_count; i++)
        exponent = lowest(exponent, puzzle->items[i].profit);
    return exponent;
}

int size_exponent(const struct puzzle *puzzle) {
    int exponent = 0;
    for (int i = 0; i < puzzle->item_count; i++)
        exponent = lowest(exponent, puzzle->items[i].weight);
    for (int i = 0; i < puzzle->knapsack_count; i++)
        exponent = lowest(exponent, puzzle->knapsacks[i].capacity);
    return exponent;
}

static void sum_each_set(const struct plain *plain, const exact *values, exact *sums) {
    sums[0] = 0;
    for (int set = 1; set < plain->sets; set++)
        sums[set] = sums[set & (set - 1)] + values[__builtin_ctz((unsigned)set)];
}

/* Valid until the next call. */
static const struct plain *plain_of(const struct puzzle *puzzle, int exponent) {
    static struct plain plain;
    plain.total_capacity = plain.pieces = plain.bins = 0;
    plain.exponent = exponent;
    int sizes = size_exponent(puzzle);
    for (int i = 0; i < puzzle->item_count; i++)
        for (int copy = 0; copy < puzzle->items[i].copies; copy++) {
            if (puzzle->items[i].profit.digits <= 0) break;
            assert_true(plain.pieces < MOST_PIECES);
            plain.item[plain.pieces] = i;
            plain.profit[plain.pieces] = steps_below(puzzle->items[i].profit, exponent);
            plain.weight[plain.pieces++] = steps_below(puzzle->items[i].weight, sizes);
        }
    for (int i = 0; i < puzzle->knapsack_count; i++)
        for (int copy = 0; copy < puzzle->knapsacks[i].copies; copy++)
            plain.total_capacity += plain.capacity[plain.bins++] =
                steps_below(puzzle->knapsacks[i].capacity, sizes);
    plain.sets = 1 << plain.pieces;
    sum_each_set(&plain, plain.weight, plain.set_weight);
    return &plain;
}

static exact knapsack(const struct plain *plain, const exact *values, exact capacity) {
    static exact sums[SETS];
    sum_each_set(plain, values, sums);
    exact best = 0;
    for (int set = 0; set < plain->sets; set++)
        if (plain->set_weight[set] <= capacity && sums[set] > best) best = sums[set];
    return best;
}

static exact each_knapsack(const struct plain *plain, const exact *values) {
    exact sum = 0;
    for (int bin = 0; bin < plain->bins; bin++)
        sum += knapsack(plain, values, plain->capacity[bin]);
    return sum;
}

/* Fills the bins in turn. For each set, keeps the earliest point (bin, weight in it) that some
 * order of its items reaches; the set can be packed if that is inside the last bin or before. */
static exact optimum(const struct plain *plain) {
    static struct point {
        int bin;
        exact weight;
    } reached[SETS];
    static exact profits[SETS];
    sum_each_set(plain, plain->profit, profits);
    exact best = 0;
    for (int set = 1; set < plain->sets; set++) {
        struct point earliest = {plain->bins, 0};
        for (int last = 0; last < plain->pieces; last++) {
            if (!(set >> last & 1)) continue;
            struct point point = reached[set ^ 1 << last];
            point.weight += plain->weight[last];
            while (point.bin < plain->bins && point.weight > plain->capacity[point.bin])
                point = (struct point){point.bin + 1, plain->weight[last]};
            if (point.bin < earliest.bin ||
                (point.bin == earliest.bin && point.weight < earliest.weight))
                earliest = point;
        }
        reached[set] = earliest;
        if (earliest.bin < plain->bins && profits[set] > best) best = profits[set];
    }
    return best;
}

exact oracle_optimum(const struct puzzle *puzzle) {
    return optimum(plain_of(puzzle, profit_exponent(puzzle)));
}

exact oracle_formula(const struct puzzle *puzzle, const mkp_number *multipliers, int exponent) {
    const struct plain *plain = plain_of(puzzle, exponent);
    exact prices[MOST_PIECES], margins[MOST_PIECES];
    for (int piece = 0; piece < plain->pieces; piece++) {
        mkp_number multiplier = multipliers[plain->item[piece]];
        assert_true(multiplier.exponent >= exponent);
        prices[piece] = steps_below(multiplier, exponent);
        margins[piece] = plain->profit[piece] - prices[piece];
    }
    return knapsack(plain, margins, plain->total_capacity) + each_knapsack(plain, prices);
}

static struct interval quotient(const struct plain *plain, exact numerator, exact denominator) {
    exact low = numerator / denominator, rest = numerator % denominator;
    for (int place = 0; place < PLACES; place++) {
        low = low * 10 + rest * 10 / denominator;
        rest = rest * 10 % denominator;
    }
    return (struct interval){low, low + (rest > 0), plain->exponent - PLACES};
}

/* The first piece, by falling profit / weight, that does not fit whole; -1 if all fit. */
static int critical_piece(const struct plain *plain) {
    exact room = plain->total_capacity;
    for (int left = plain->sets - 1; left > 0;) {
        int best = -1;
        for (int piece = 0; piece < plain->pieces; piece++)
            if (left >> piece & 1 && (best < 0 || plain->profit[piece] * plain->weight[best] >
                                                      plain->profit[best] * plain->weight[piece]))
                best = piece;
        room -= plain->weight[best];
        if (room < 0) return best;
        left ^= 1 << best;
    }
    return -1;
}

/* Both bounds, multiplied by the critical weight, are integers. */
static struct interval closed_form(const struct plain *plain, mkp_method method) {
    int critical = critical_piece(plain);
    exact profit = critical < 0 ? 0 : plain->profit[critical];
    exact weight = critical < 0 ? 1 : plain->weight[critical];
    exact sum = 0, reduced[MOST_PIECES];
    for (int piece = 0; piece < plain->pieces; piece++) {
        exact lambda = plain->profit[piece] * weight - profit * plain->weight[piece];
        if (lambda < 0) lambda = 0;
        sum += lambda;
        reduced[piece] = plain->profit[piece] * weight - lambda;
    }
    sum += method == MKP_LINEAR ? profit * plain->total_capacity : each_knapsack(plain, reduced);
    return quotient(plain, sum, weight);
}

/* Maximise over x >= 0 with no row above its limit. Column 0 holds the limits, row 0 the negated
 * profits, and a column stays with its variable. */
enum { MOST_ROWS = 2 * MOST_PIECES + MOST_KNAPSACKS, MOST_COLUMNS = 4096 };
static struct {
    int rows, columns;
    double cell[MOST_COLUMNS][MOST_ROWS];
} table;

static double *new_column(void) {
    assert_true(table.columns < MOST_COLUMNS);
    return memset(table.cell[table.columns++], 0, sizeof *table.cell);
}

static void pivot(int entering, int leaving) {
    double direction[MOST_ROWS];
    memcpy(direction, table.cell[entering], sizeof direction);
    for (int column = 0; column < table.columns; column++) {
        double *cell = table.cell[column], level = cell[leaving] / direction[leaving];
        if (level == 0) continue;
        for (int row = 0; row < table.rows; row++) cell[row] -= level * direction[row];
        cell[leaving] = level;
    }
}

/* The textbook simplex method with Bland's rule, from a basis of the slacks in columns 1 and up. */
static double maximise(void) {
    int basic[MOST_ROWS];
    for (int row = 1; row < table.rows; row++) basic[row] = row;
    for (int entering = 1; entering < table.columns; entering++) {
        const double *cell = table.cell[entering];
        if (cell[0] > -1e-12) continue;
        int leaving = 0;
        double shortest = 1e9;
        for (int row = 1; row < table.rows; row++) {
            double step = cell[row] > 1e-9 ? table.cell[0][row] / cell[row] : 1e10;
            if (step < shortest - 1e-12 ||
                (step < shortest + 1e-12 && basic[row] < basic[leaving])) {
                shortest = step;
                leaving = row;
            }
        }
        assert_true(leaving > 0);
        pivot(entering, leaving);
        basic[leaving] = entering;
        entering = 0;
    }
    return table.cell[0][0];
}

/* A column for each set that fits and to which nothing can be added. It covers its items' rows. */
static void add_block(const struct plain *plain, exact capacity, int first_row, int own_row) {
    table.cell[0][own_row] = 1;
    for (int set = 0; set < plain->sets; set++) {
        bool maximal = plain->set_weight[set] <= capacity;
        for (int piece = 0; piece < plain->pieces && maximal; piece++)
            maximal = set >> piece & 1 || plain->set_weight[set | 1 << piece] > capacity;
        if (!maximal) continue;
        double *cell = new_column();
        for (int piece = 0; piece < plain->pieces; piece++)
            cell[first_row + piece] = -(set >> piece & 1);
        cell[own_row] = 1;
    }
}

/* Each item is taken to an extent from 0 to 1, which the knapsacks' patterns must cover. So must
 * the sets that fit the total capacity for the combined bound, and the set of all items otherwise.
 */
static struct interval master(const struct plain *plain, mkp_method method) {
    exact unit = optimum(plain), everything = plain->set_weight[plain->sets - 1];
    if (unit == 0) return (struct interval){0};
    int pieces = plain->pieces;
    table.rows = 2 * pieces + plain->bins + 2;
    table.columns = 0;
    for (int row = 0; row < table.rows; row++) new_column()[row] = row > 0;
    for (int piece = 0; piece < pieces; piece++) {
        double *cell = new_column();
        if (plain->profit[piece] > unit) continue; /* it fits nowhere */
        cell[0] = -(double)plain->profit[piece] / (double)unit;
        cell[1 + piece] = cell[1 + pieces + piece] = 1;
    }
    for (int bin = 0; bin < plain->bins; bin++)
        add_block(plain, plain->capacity[bin], 1, 2 * pieces + 1 + bin);
    add_block(plain, method == MKP_COMBINED ? plain->total_capacity : everything, 1 + pieces,
              table.rows - 1);
    double value = maximise() * (double)unit * 1e12;
    return (struct interval){(exact)(value * (1 - 1e-10)), (exact)(value * (1 + 1e-10)),
                             plain->exponent - 12};
}

struct interval oracle_bound(const struct puzzle *puzzle, mkp_method method) {
    const struct plain *plain = plain_of(puzzle, profit_exponent(puzzle));
    if (method == MKP_LINEAR || method == MKP_LAGRANGIAN) return closed_form(plain, method);
    if (method != MKP_SURROGATE) return master(plain, method);
    exact value = knapsack(plain, plain->profit, plain->total_capacity);
    return (struct interval){value, value, plain->exponent};
}
