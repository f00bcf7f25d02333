/* Seeded random instances, written in a random style of each format, read back exactly. */
#include <stdio.h>
#include <stdlib.h>

#include "formats/reading.h"

enum { ROUNDS = 2000, MOST_ITEMS = 8, ITEM_FIELDS = 4 };

struct sample {
    size_t count;
    struct {
        char id[32];
        mkp_number profit, weight;
        unsigned quantity;
    } items[MOST_ITEMS];
    mkp_number capacity;
};

static unsigned short seed[3];

static unsigned below(size_t limit) { return (unsigned)((size_t)nrand48(seed) % limit); }

#define ANY_OF(...)                                                                                \
    ((const char *[]){__VA_ARGS__})[below(COUNT_OF(((const char *[]){__VA_ARGS__})))]

static mkp_number any_number(void) {
    int64_t digits = 0;
    for (unsigned count = 1 + below(14); count > 0; count--) digits = 10 * digits + below(10);
    return (mkp_number){digits, -(int32_t)below(6)};
}

/* The first profit ends in .5, which shows the decimal mark; no row can then be a sum by chance. */
static struct sample any_sample(bool with_ids) {
    struct sample sample = {.count = 1 + below(MOST_ITEMS), .capacity = any_number()};
    for (size_t i = 0; i < sample.count; i++) {
        snprintf(sample.items[i].id, sizeof sample.items[i].id, "%s%zu",
                 with_ids ? ANY_OF("a", "é€", "a,b;c", "\"q\" ", "=", "品", "0", "x\ty", "\\") : "",
                 i);
        sample.items[i].profit =
            i == 0 ? (mkp_number){10 * (int64_t)below(9999) + 5, -1} : any_number();
        if (i > 0 && below(8) == 0) sample.items[i].profit.digits *= -1;
        sample.items[i].weight = any_number();
        sample.items[i].quantity = with_ids ? 1 + below(3) : 1;
    }
    return sample;
}

static void assert_reads_back(const struct sample *sample, struct buffer *text, const char *query) {
    struct buffer outcome = {0};
    for (size_t i = 0; i < sample->count; i++) {
        buffer_printf(&outcome, "%s:%s/%s", sample->items[i].id,
                      NUMBER_TEXT(sample->items[i].profit), NUMBER_TEXT(sample->items[i].weight));
        if (sample->items[i].quantity > 1)
            buffer_printf(&outcome, "x%u", sample->items[i].quantity);
        buffer_add_char(&outcome, ' ');
    }
    buffer_printf(&outcome, "| 0:%s", NUMBER_TEXT(sample->capacity));
    struct buffer bytes = encoded(text->data, ANY_OF("UTF-8", "UTF-8", "UTF-16", "UTF-16BE"));
    assert_reading("text/plain",
                   (struct reading){bytes.data, outcome.data, query, .size = bytes.size});
    buffer_free(&bytes);
    buffer_free(&outcome);
    buffer_free(text);
}

static void put_json_number(struct buffer *out, const char *key, mkp_number number) {
    buffer_printf(out, "\"%s\":", key);
    switch (below(4)) {
    case 0:
        buffer_printf(out, "\"%s\"", NUMBER_TEXT(number));
        break;
    case 1:
        buffer_printf(out, "%.15g", strtod(NUMBER_TEXT(number), NULL));
        break;
    case 2:
        buffer_printf(out, "%llde%d", (long long)number.digits, number.exponent);
        break;
    default:
        buffer_add_number(out, number);
    }
    buffer_add_text(out, ANY_OF(",", ", ", ",\r\n", ", /* , */"));
}

static void json_reads_back(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        struct sample sample = any_sample(true);
        struct buffer text = {0};
        buffer_add_text(&text, "{\"knapsacks\":[{");
        put_json_number(&text, "capacity", sample.capacity);
        buffer_add_text(&text, "\"quantity\":1}],\"items\":[");
        for (size_t i = 0; i < sample.count; i++) {
            buffer_add_text(&text, i > 0 ? ",{" : "{");
            put_json_number(&text, ANY_OF("profit", "Value"), sample.items[i].profit);
            put_json_number(&text, ANY_OF("weight", "WEIGHT"), sample.items[i].weight);
            buffer_printf(&text, "\"quantity\":%u,\"id\":", sample.items[i].quantity);
            buffer_add_json_string(&text, sample.items[i].id);
            buffer_add_char(&text, '}');
        }
        buffer_add_text(&text, ANY_OF("]}", ",]}"));
        assert_reads_back(&sample, &text, NULL);
    }
}

struct style {
    const char *delimiter, *line_end, *decimal, *grouping;
};

static void put_cell(struct buffer *out, const struct style *style, const char *cell) {
    const char *quote =
        strstr(cell, style->delimiter) || strchr(cell, '"') || below(4) == 0 ? "\"" : "";
    buffer_add_text(out, quote);
    for (; *cell; cell++) buffer_add(out, *cell == '"' ? "\"\"" : cell, *cell == '"' ? 2 : 1);
    buffer_add_text(out, quote);
}

static void put_number_cell(struct buffer *out, const struct style *style, mkp_number number) {
    struct buffer cell = {0};
    char text[NUMBER_TEXT_SIZE];
    const char *point = strchrnul(number_text(number, text), '.');
    for (const char *next = text; next < point; next++) {
        buffer_add_char(&cell, *next);
        if (is_digit(*next) && point - next > 1 && (point - next) % 3 == 1)
            buffer_add_text(&cell, style->grouping);
    }
    if (*point) buffer_printf(&cell, "%s%s", style->decimal, point + 1);
    put_cell(out, style, cell.data);
    buffer_free(&cell);
}

static void put_items(struct buffer *out, const struct style *style, const struct sample *sample) {
    const char *names[] = {ANY_OF("id", "Name", "SKU"), ANY_OF("profit", "Value (€)"),
                           ANY_OF("weight", "Weight [kg]", "weight_kg"), ANY_OF("quantity", "QTY")};
    size_t first = below(ITEM_FIELDS);
    size_t step = below(2) ? 1 : ITEM_FIELDS - 1;
    for (size_t row = 0; row <= sample->count; row++) {
        for (size_t column = 0; column < ITEM_FIELDS; column++) {
            size_t field = (first + column * step) % ITEM_FIELDS;
            if (row == 0)
                put_cell(out, style, names[field]);
            else if (field == 0)
                put_cell(out, style, sample->items[row - 1].id);
            else if (field == 3)
                buffer_add_count(out, sample->items[row - 1].quantity);
            else
                put_number_cell(out, style,
                                field == 1 ? sample->items[row - 1].profit
                                           : sample->items[row - 1].weight);
            buffer_add_text(out, column + 1 < ITEM_FIELDS ? style->delimiter : style->line_end);
        }
        if (below(6) == 0) buffer_add_text(out, style->line_end);
    }
}

static void tables_read_back(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        struct sample sample = any_sample(true);
        struct style style = {ANY_OF(",", ";", "\t"), ANY_OF("\n", "\r\n", "\r"), ANY_OF(".", ","),
                              ""};
        style.grouping = ANY_OF("", " ", "\u00a0", "'", *style.decimal == '.' ? "," : ".");
        struct buffer text = {0};
        if (below(3) == 0) buffer_printf(&text, "Plan; draft, May%s", style.line_end);
        put_items(&text, &style, &sample);
        buffer_printf(&text, "Capacity%s", style.line_end);
        put_number_cell(&text, &style, sample.capacity);
        assert_reads_back(&sample, &text, NULL);
    }
}

static void benchmark_text_reads_back(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        struct sample sample = any_sample(false);
        struct buffer text = {0};
        bool published = below(2);
        if (published)
            buffer_printf(&text, "1\n%zu\n%s\n", sample.count, NUMBER_TEXT(sample.capacity));
        else
            buffer_printf(&text, "%zu 1\n", sample.count);
        for (size_t i = 0; i < sample.count; i++) {
            mkp_number pair[] = {sample.items[i].profit, sample.items[i].weight};
            buffer_printf(&text, "%s%s%s%s", NUMBER_TEXT(pair[published]), ANY_OF(" ", "\t", "   "),
                          NUMBER_TEXT(pair[!published]), ANY_OF("\n", " \r\n", "\n\n"));
        }
        if (!published) buffer_add_number(&text, sample.capacity);
        /* One or two rows look like lists too, which would be warned of. */
        const char *format = published ? "format=weight_profit" : "format=profit_weight";
        assert_reads_back(&sample, &text, sample.count <= 2 ? format : NULL);
    }
}

/* Enough ids for their table to grow many times, after a run of ids by default. */
static void a_repeated_id_is_found_among_many(void **state) {
    (void)state;
    for (int round = 0; round < 20; round++) {
        struct buffer text = {0};
        unsigned repeated = below(round % 2 ? 100 : 3000);
        buffer_add_text(&text, "{\"items\":[");
        for (int i = 0; i < 100; i++) buffer_add_text(&text, "{\"weight\":1},");
        for (int i = 100; i < 3000; i++) buffer_printf(&text, "{\"id\":\"%d\",\"weight\":1},", i);
        buffer_printf(&text, "{\"id\":%u,\"weight\":1}]}", repeated);
        assert_reading(NULL,
                       (struct reading){text.data, .outcome = "duplicate_id at /items/3000/id"});
        buffer_free(&text);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(json_reads_back),
        cmocka_unit_test(tables_read_back),
        cmocka_unit_test(benchmark_text_reads_back),
        cmocka_unit_test(a_repeated_id_is_found_among_many),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
