/* A report for a person at a terminal; see display.h. */
#include "cli/display.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/console.h"
#include "cli/outcome.h"
#include "formats/output/report.h"

enum {
    MOST_KNAPSACKS = 40,
    MOST_RESOURCES = 3,
    MOST_COLUMNS = 7 + MOST_RESOURCES,
    CELL_SIZE = 128,
    ID_COLUMNS = 24,
    LEAST_LIST_COLUMNS = 24
};

/* The first column is set to the left and the others to the right. Row 0 is the heading. */
struct grid {
    size_t row_count, column_count;
    char cells[MOST_KNAPSACKS + 1][MOST_COLUMNS][CELL_SIZE];
    size_t widths[MOST_KNAPSACKS + 1][MOST_COLUMNS];
    size_t widest[MOST_COLUMNS];
};

static void grid_add_row(struct grid *grid, const char *const *cells) {
    size_t row = grid->row_count++;
    for (size_t column = 0; column < grid->column_count; column++) {
        struct buffer shown = {0};
        size_t width = console_add_shown(&shown, cells[column], ID_COLUMNS);
        (void)snprintf(grid->cells[row][column], CELL_SIZE, "%s", shown.data ? shown.data : "");
        buffer_free(&shown);
        grid->widths[row][column] = width;
        if (width > grid->widest[column]) grid->widest[column] = width;
    }
}

/* Returns the columns taken; the caller ends the line. */
static size_t grid_write_row(const struct grid *grid, size_t row, struct buffer *out) {
    size_t taken = 0;
    for (size_t column = 0; column < grid->column_count; column++) {
        int padding = (int)(grid->widest[column] - grid->widths[row][column]);
        if (column == 0)
            buffer_printf(out, "%s%*s", grid->cells[row][column], padding, "");
        else
            buffer_printf(out, "  %*s%s", padding, "", grid->cells[row][column]);
        taken += grid->widest[column] + (column > 0 ? 2 : 0);
    }
    return taken;
}

static size_t terminal_columns(void) {
    struct winsize window = {0};
    ioctl(STDOUT_FILENO, TIOCGWINSZ, &window);
    return window.ws_col > 0 ? window.ws_col : 80;
}

static void write_bounds(enum objective objective, const mkp_report *report, struct buffer *out) {
    struct grid grid = {.column_count = 5};
    grid_add_row(&grid, (const char *[]){"Bound", "Value",
                                         objective == OBJECTIVE_PROFIT ? "At least" : "At most",
                                         "Converged", "Seconds"});
    for (mkp_method method = MKP_LINEAR; method <= MKP_COMBINED; method++) {
        const mkp_bound *bound = mkp_report_bound(report, method);
        if (!bound) continue;
        char seconds[NUMBER_TEXT_SIZE];
        (void)snprintf(seconds, sizeof seconds, "%.3f", bound->seconds);
        grid_add_row(&grid,
                     (const char *[]){method_names[method],
                                      NUMBER_TEXT(outcome_bound(objective, bound->value, true)),
                                      NUMBER_TEXT(outcome_bound(objective, bound->at_least, false)),
                                      bound->converged ? "yes" : "no", seconds});
    }
    for (size_t row = 0; grid.row_count > 1 && row < grid.row_count; row++) {
        grid_write_row(&grid, row, out);
        buffer_add_text(out, row + 1 < grid.row_count ? "\n" : "\n\n");
    }
}

/* Ends a line, of which `taken` columns are used, with as many of the items as fit. */
static void write_items(const struct input *input, const uint32_t *items, size_t count,
                        size_t taken, struct buffer *out) {
    size_t room = terminal_columns();
    room = room > taken + LEAST_LIST_COLUMNS ? room - taken : LEAST_LIST_COLUMNS;
    struct buffer list = {0};
    for (size_t i = 0, copies = 0; i < count && list.size < 4 * room; i += copies) {
        for (copies = 1; i + copies < count && items[i + copies] == items[i];) copies++;
        char spare[NUMBER_TEXT_SIZE];
        buffer_printf(&list, "%s%s", i > 0 ? ", " : "  ",
                      input_id(input, ENTRY_ITEM, items[i], spare));
        if (copies > 1) buffer_printf(&list, " \u00d7%zu", copies);
    }
    if (list.data) console_add_shown(out, list.data, room);
    buffer_add_char(out, '\n');
    buffer_free(&list);
}

/* One row of the packing's table, as it is put together. With no load, it is the heading. */
struct row {
    const mkp_load *load;
    char figures[MOST_COLUMNS][CELL_SIZE];
    const char *cells[MOST_COLUMNS];
    size_t count;
};

/* `limit` may be NULL. */
static void row_add(struct row *row, const char *heading, mkp_number figure,
                    const mkp_number *limit) {
    char *cell = row->figures[row->count];
    (void)snprintf(cell, CELL_SIZE, "%s%s%s", NUMBER_TEXT(figure), limit ? "/" : "",
                   limit ? NUMBER_TEXT(*limit) : "");
    row->cells[row->count++] = row->load ? cell : heading;
}

static mkp_number whole(size_t count) { return (mkp_number){(int64_t)count, 0}; }

static mkp_number use_of(const mkp_load *load, size_t resource) {
    for (size_t i = 0; i < load->use_count; i++)
        if (load->uses[i].resource == resource) return load->uses[i].amount;
    return whole(0);
}

static void add_figures(struct row *row, const struct rules *rules, const mkp_load *load) {
    struct terms limits = rules_terms(rules, RULE_LIMITS, load->knapsack);
    const mkp_number *cost = rules_number(rules, RULE_COST, load->knapsack);
    row_add(row, "Weight", load->weight, NULL);
    for (size_t i = 0; i < rules->resources.count && i < MOST_RESOURCES; i++)
        row_add(row, rules_resource_name(rules, i), use_of(load, i), terms_find(limits, i));
    if (rules->of[RULE_MAX_CLASSES].count > 0)
        row_add(row, "Classes", whole(load->class_count),
                rules_number(rules, RULE_MAX_CLASSES, load->knapsack));
    if (rules->objective == OBJECTIVE_PROFIT) row_add(row, "Profit", load->profit, NULL);
    if (rules->objective != OBJECTIVE_KNAPSACKS && rules->of[RULE_COST].count > 0)
        row_add(row, "Cost", cost && load->item_count > 0 ? *cost : whole(0), NULL);
    row_add(row, "Items", whole(load->item_count),
            rules_number(rules, RULE_MAX_ITEMS, load->knapsack));
}

static void add_load(struct grid *grid, const struct input *input, const mkp_load *load) {
    static const mkp_load none;
    struct row row = {.load = load, .cells = {"Knapsack"}, .count = 1};
    char spare[NUMBER_TEXT_SIZE];
    if (load) row.cells[0] = input_id(input, ENTRY_KNAPSACK, load->knapsack, spare);
    row_add(&row, "Capacity",
            load ? input->entries[ENTRY_KNAPSACK].at[load->knapsack].weight : whole(0), NULL);
    add_figures(&row, &input->rules, load ? load : &none);
    grid->column_count = row.count;
    grid_add_row(grid, row.cells);
}

static void write_packing(const struct input *input, const mkp_report *report, struct buffer *out) {
    struct grid grid = {0};
    size_t total = 0;
    while (mkp_report_load(report, total)) total++;
    size_t shown = total < MOST_KNAPSACKS ? total : MOST_KNAPSACKS;
    add_load(&grid, input, NULL);
    for (size_t i = 0; i < shown; i++) add_load(&grid, input, mkp_report_load(report, i));
    grid_write_row(&grid, 0, out);
    buffer_add_char(out, '\n');
    for (size_t i = 0; i < shown; i++) {
        const mkp_load *load = mkp_report_load(report, i);
        write_items(input, load->items, load->item_count, grid_write_row(&grid, i + 1, out), out);
    }
    if (shown < total)
        buffer_printf(out, "and %zu more knapsacks; --csv or --json lists all\n", total - shown);
    if (input->rules.resources.count > MOST_RESOURCES)
        buffer_printf(out, "%d of %zu resources are shown; --json lists all\n", MOST_RESOURCES,
                      input->rules.resources.count);

    size_t count = 0;
    const uint32_t *unpacked = mkp_report_unpacked(report, &count);
    size_t start = out->size;
    buffer_printf(out, "Unpacked: %zu", count);
    write_items(input, unpacked, count, out->size - start, out);
}

void display_report(const struct input *input, const mkp_report *report, struct buffer *out) {
    if (input->name) {
        console_add_shown(out, input->strings.data + input->name, terminal_columns());
        buffer_add_text(out, ": ");
    }
    size_t items = input->entries[ENTRY_ITEM].copies;
    size_t knapsacks = input->entries[ENTRY_KNAPSACK].copies;
    buffer_printf(out, "%zu item%s, ", items, plural(items));
    if (input_has_unlimited(input))
        buffer_add_text(out, "unlimited knapsacks\n\n");
    else
        buffer_printf(out, "%zu knapsack%s\n\n", knapsacks, plural(knapsacks));
    write_bounds(input->rules.objective, report, out);
    if (mkp_report_summary(report)->outcome == MKP_PACKED) {
        write_packing(input, report, out);
        buffer_add_char(out, '\n');
    }
    outcome_write(input, report, out);
}
