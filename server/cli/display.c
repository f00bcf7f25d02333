/* A report for a person at a terminal; see display.h. */
#include "cli/display.h"

#include <stdio.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include "cli/console.h"
#include "formats/output/report.h"

enum {
    MOST_KNAPSACKS = 40,
    MOST_COLUMNS = 6,
    CELL_SIZE = 128,
    ID_COLUMNS = 24,
    LEAST_LIST_COLUMNS = 24,
    BOUND_DIGITS = 10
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

/* Drops decimals to keep a bound short, rounding up by 1 or down by 0, so that it stays a bound. */
static mkp_number shortened(mkp_number bound, int up) {
    int64_t limit = 1;
    for (int i = 0; i < BOUND_DIGITS; i++) limit *= 10;
    for (; bound.exponent < 0 && bound.digits >= limit; bound.exponent++)
        bound.digits = bound.digits / 10 + (up && bound.digits % 10 != 0);
    return bound;
}

static void write_bounds(const mkp_report *report, struct buffer *out) {
    struct grid grid = {.column_count = 5};
    grid_add_row(&grid, (const char *[]){"Bound", "Value", "At least", "Converged", "Seconds"});
    for (mkp_method method = MKP_LINEAR; method <= MKP_COMBINED; method++) {
        const mkp_bound *bound = mkp_report_bound(report, method);
        if (!bound) continue;
        char seconds[NUMBER_TEXT_SIZE];
        (void)snprintf(seconds, sizeof seconds, "%.3f", bound->seconds);
        grid_add_row(&grid,
                     (const char *[]){method_names[method], NUMBER_TEXT(shortened(bound->value, 1)),
                                      NUMBER_TEXT(shortened(bound->at_least, 0)),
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

static void add_load(struct grid *grid, const struct input *input, const mkp_load *load) {
    mkp_number capacity = input->entries[ENTRY_KNAPSACK].at[load->knapsack].weight;
    char spare[NUMBER_TEXT_SIZE];
    grid_add_row(grid, (const char *[]){input_id(input, ENTRY_KNAPSACK, load->knapsack, spare),
                                        NUMBER_TEXT(capacity), NUMBER_TEXT(load->weight),
                                        NUMBER_TEXT(load->profit),
                                        NUMBER_TEXT(((mkp_number){(int64_t)load->item_count, 0}))});
}

static void write_packing(const struct input *input, const mkp_report *report, struct buffer *out) {
    struct grid grid = {.column_count = 5};
    size_t total = input->entries[ENTRY_KNAPSACK].copies;
    size_t shown = total < MOST_KNAPSACKS ? total : MOST_KNAPSACKS;
    grid_add_row(&grid, (const char *[]){"Knapsack", "Capacity", "Weight", "Profit", "Items"});
    for (size_t i = 0; i < shown; i++) add_load(&grid, input, mkp_report_load(report, i));
    grid_write_row(&grid, 0, out);
    buffer_add_char(out, '\n');
    for (size_t i = 0; i < shown; i++) {
        const mkp_load *load = mkp_report_load(report, i);
        write_items(input, load->items, load->item_count, grid_write_row(&grid, i + 1, out), out);
    }
    if (shown < total)
        buffer_printf(out, "and %zu more knapsacks; --csv or --json lists all\n", total - shown);

    size_t count = 0;
    const uint32_t *unpacked = mkp_report_unpacked(report, &count);
    size_t start = out->size;
    buffer_printf(out, "Unpacked: %zu", count);
    write_items(input, unpacked, count, out->size - start, out);
}

static void write_outcome(const mkp_report *report, struct buffer *out) {
    const mkp_summary *summary = mkp_report_summary(report);
    static const char *const endings[] = {[MKP_STOP_COMPLETED] = "Completed in",
                                          [MKP_STOP_TIME_LIMIT] = "Reached the time limit after",
                                          [MKP_STOP_GAP_LIMIT] = "Reached the gap limit after",
                                          [MKP_STOP_MEMORY_LIMIT] =
                                              "Reached the memory limit after",
                                          [MKP_STOP_CANCELLED] = "Cancelled after",
                                          [MKP_STOP_SOLVER_FAILURE] = "The solver gave up after"};
    if (mkp_report_optimum(report))
        buffer_printf(out, "\nOptimal: profit %s.\n", mkp_report_optimum(report));
    else
        buffer_printf(out, "\nFeasible: profit %s, and no packing earns over %s (gap %.3g%%).\n",
                      NUMBER_TEXT(summary->lower_bound), NUMBER_TEXT(summary->upper_bound),
                      100 * summary->gap);
    buffer_printf(out, "%s %.3f s.\n", endings[summary->stop_reason], summary->seconds);
}

void display_report(const struct input *input, const mkp_report *report, struct buffer *out) {
    if (input->name) {
        console_add_shown(out, input->strings.data + input->name, terminal_columns());
        buffer_add_text(out, ": ");
    }
    size_t items = input->entries[ENTRY_ITEM].copies;
    size_t knapsacks = input->entries[ENTRY_KNAPSACK].copies;
    buffer_printf(out, "%zu item%s, %zu knapsack%s\n\n", items, plural(items), knapsacks,
                  plural(knapsacks));
    write_bounds(report, out);
    write_packing(input, report, out);
    write_outcome(report, out);
    mkp_number certified;
    if (mkp_report_certificate(report, &certified))
        buffer_printf(out, "The certificate proves %s; --json gives its multipliers.\n",
                      NUMBER_TEXT(shortened(certified, 1)));
}
