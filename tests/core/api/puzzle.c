#include "puzzle.h"

#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#define LARGEST (INT64_C(1) << 53)

/* SplitMix64 (Steele, Lea and Flood, 2014). */
int64_t draw(uint64_t *seed, int64_t low, int64_t high) {
    uint64_t bits = *seed += UINT64_C(0x9e3779b97f4a7c15);
    bits = (bits ^ bits >> 30) * UINT64_C(0xbf58476d1ce4e5b9);
    bits = (bits ^ bits >> 27) * UINT64_C(0x94d049bb133111eb);
    return low + (int64_t)((bits ^ bits >> 31) % (uint64_t)(high - low + 1));
}

static mkp_number draw_profit_or_weight(uint64_t *seed, enum puzzle_kind kind, int64_t range) {
    int64_t digits = draw(seed, 1, range), variant = draw(seed, 0, 50);
    switch (kind) {
    case PUZZLE_SIMILAR:
        return (mkp_number){90 + variant % 21, 0};
    case PUZZLE_COPIES:
        return (mkp_number){2 + variant % 9, 0};
    case PUZZLE_DEGENERATE:
        return (mkp_number){variant % 5, 0};
    case PUZZLE_DECIMAL:
        return (mkp_number){digits, -(int32_t)(variant % 3)};
    case PUZZLE_MULTIPLES:
        return (mkp_number){digits * 35, 1};
    case PUZZLE_HUGE:
        return (mkp_number){draw(seed, 1, LARGEST), 0};
    case PUZZLE_MIXED_MAGNITUDES:
        return (mkp_number){draw(seed, 1, LARGEST >> variant), 0};
    case PUZZLE_GRIDLESS:
        return (mkp_number){draw(seed, 1, 999999999999999), variant < 8 ? -20 : -13};
    default:
        return (mkp_number){digits, 0};
    }
}

static int draw_copies(uint64_t *seed, enum puzzle_kind kind, int most) {
    if (kind != PUZZLE_COPIES && draw(seed, 0, 7) > 0) return 1;
    return (int)draw(seed, kind == PUZZLE_DEGENERATE ? 0 : 1, most < 4 ? most : 4);
}

static mkp_number draw_capacity(uint64_t *seed, enum puzzle_kind kind, double usual) {
    int exponent = kind == PUZZLE_GRIDLESS ? -11 : kind == PUZZLE_DECIMAL ? -2 : 0;
    int64_t percent = kind == PUZZLE_DEGENERATE ? draw(seed, 0, 300) : draw(seed, 50, 150);
    double digits = usual * (double)percent / 100 * pow(10, -exponent);
    return (mkp_number){(int64_t)fmin(digits, (double)LARGEST), exponent};
}

struct puzzle puzzle_draw(uint64_t *seed, enum puzzle_kind kind, int pieces, int bins) {
    struct puzzle puzzle = {0};
    int64_t range = pieces > 20 || draw(seed, 0, 1) ? 1000 : 30;
    double total_weight = 0;
    while (pieces > 0) {
        struct puzzle_item *item = &puzzle.items[puzzle.item_count++];
        item->weight = draw_profit_or_weight(seed, kind, range);
        item->profit = draw_profit_or_weight(seed, kind, range);
        if (kind == PUZZLE_CORRELATED) item->profit.digits = item->weight.digits + range / 10;
        if (kind == PUZZLE_SUBSET_SUM) item->profit = item->weight;
        if (kind == PUZZLE_DEGENERATE) item->profit.digits--;
        pieces -= item->copies = draw_copies(seed, kind, pieces);
        total_weight += mkp_number_to_double(item->weight) * item->copies;
    }
    for (int left = bins; left > 0;) {
        struct puzzle_knapsack *knapsack = &puzzle.knapsacks[puzzle.knapsack_count++];
        knapsack->capacity = draw_capacity(seed, kind, 0.55 * total_weight / bins);
        if (left < bins && draw(seed, 0, 5) == 0) knapsack->capacity = knapsack[-1].capacity;
        left -= knapsack->copies = draw_copies(seed, kind, left);
    }
    return puzzle;
}

struct puzzle puzzle_small(uint64_t *seed, int round) {
    enum puzzle_kind kind = (enum puzzle_kind)(round % PUZZLE_KINDS);
    bool degenerate = kind == PUZZLE_DEGENERATE;
    int pieces = (int)draw(seed, degenerate ? 0 : 3, 11), bins = (int)draw(seed, !degenerate, 4);
    return puzzle_draw(seed, kind, pieces, bins);
}

static mkp_number read_number(const char **text) {
    mkp_number number = {0};
    bool negative = **text == '-', fraction = false;
    const char *at = *text + negative;
    for (; *at && *at != ' ' && *at != 'e'; at++) {
        number.exponent -= fraction;
        if (*at == '.')
            fraction = true;
        else
            number.digits = 10 * number.digits + (*at - '0');
    }
    if (*at == 'e') number.exponent += (int32_t)strtol(at + 1, (char **)&at, 10);
    if (negative) number.digits = -number.digits;
    *text = at + (*at == ' ');
    return number;
}

mkp_number number_of(const char *text) { return read_number(&text); }

struct puzzle puzzle_of(const char *profits, const char *weights, const char *capacities) {
    struct puzzle puzzle = {0};
    while (*profits)
        puzzle.items[puzzle.item_count++] =
            (struct puzzle_item){read_number(&profits), read_number(&weights), 1};
    assert_string_equal(weights, "");
    while (*capacities)
        puzzle.knapsacks[puzzle.knapsack_count++] =
            (struct puzzle_knapsack){read_number(&capacities), 1};
    return puzzle;
}

mkp_instance *puzzle_instance(const struct puzzle *puzzle) {
    mkp_instance *instance = mkp_instance_new();
    assert_non_null(instance);
    for (int i = 0; i < puzzle->item_count; i++) {
        const struct puzzle_item *item = &puzzle->items[i];
        assert_int_equal(mkp_add_item(instance, item->profit, item->weight, item->copies), MKP_OK);
    }
    for (int i = 0; i < puzzle->knapsack_count; i++) {
        const struct puzzle_knapsack *knapsack = &puzzle->knapsacks[i];
        assert_int_equal(mkp_add_knapsack(instance, knapsack->capacity, knapsack->copies), MKP_OK);
    }
    return instance;
}

static void print_field(const char *name, mkp_number number) {
    fprintf(stderr, "\"%s\":%" PRId64, name, number.digits);
    fprintf(stderr, number.exponent != 0 ? "e%d," : ",", number.exponent);
}

void puzzle_expect(const struct puzzle *puzzle, bool holds, const char *condition, const char *file,
                   int line) {
    if (holds) return;
    fputs("{\"items\":[", stderr);
    for (int i = 0; i < puzzle->item_count; i++) {
        fputs(i > 0 ? ",{" : "{", stderr);
        print_field("profit", puzzle->items[i].profit);
        print_field("weight", puzzle->items[i].weight);
        fprintf(stderr, "\"quantity\":%d}", puzzle->items[i].copies);
    }
    fputs("],\"knapsacks\":[", stderr);
    for (int i = 0; i < puzzle->knapsack_count; i++) {
        fputs(i > 0 ? ",{" : "{", stderr);
        print_field("capacity", puzzle->knapsacks[i].capacity);
        fprintf(stderr, "\"quantity\":%d}", puzzle->knapsacks[i].copies);
    }
    fputs("]}\n", stderr);
    fail_msg("%s:%d: expected %s", file, line, condition);
}
