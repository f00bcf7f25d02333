/* A packing as CSV; see packing_csv.h. */
#include "formats/output/packing_csv.h"

#include "formats/output/cause.h"
#include "formats/output/report.h"

struct sheet {
    const struct input *input;
    const mkp_report *report;
    struct buffer *out;
    bool has_warnings;
    size_t row_count;
};

static bool starts_formula(const char *cell) {
    static const char *const signs[] = {"=",  "+",      "-",      "@",      "\t",
                                        "\r", "\uff1d", "\uff0b", "\uff0d", "\uff20"};
    struct text text = text_of(cell + strspn(cell, " \""));
    for (size_t i = 0; i < COUNT_OF(signs); i++)
        if (text_take_prefix(&text, signs[i])) return true;
    return false;
}

/* A spreadsheet that splits at semicolons or tabs does not see our quotes, so a cell may start
 * after any of those, or a line end. */
static void put_quoted_content(struct buffer *out, const char *text) {
    for (const char *next = text; *next; next++) {
        if ((next == text || strchr(";\t\r\n", next[-1])) && starts_formula(next))
            buffer_add_char(out, '\'');
        if (*next == '"') buffer_add_char(out, '"');
        buffer_add_char(out, *next);
    }
}

static void put_id(const struct sheet *sheet, enum entry_kind kind, size_t index) {
    char spare[NUMBER_TEXT_SIZE];
    const char *id = input_id(sheet->input, kind, index, spare);
    if (!sheet->input->entries[kind].at[index].id_is_text) {
        buffer_add_text(sheet->out, id);
        return;
    }
    const char *quote = strpbrk(id, ",;\"\t\r\n ") ? "\"" : "";
    buffer_add_text(sheet->out, quote);
    put_quoted_content(sheet->out, id);
    buffer_add_text(sheet->out, quote);
}

/* `lead` comes before them, and may be empty. */
static void put_warnings(const struct sheet *sheet, const char *lead) {
    const char *separator = *lead ? ". " : "";
    buffer_add_char(sheet->out, '"');
    put_quoted_content(sheet->out, lead);
    for (const char *warning = NULL;
         (warning = report_next_warning(sheet->input, sheet->report, warning));) {
        buffer_add_text(sheet->out, separator);
        put_quoted_content(sheet->out, warning);
        separator = ". ";
    }
    buffer_add_char(sheet->out, '"');
}

/* An item that is left out has no number where it goes by knapsack. */
static void put_amount(const struct sheet *sheet, enum rule rule, uint32_t item,
                       const mkp_load *load) {
    const struct entry *entry = &sheet->input->entries[ENTRY_ITEM].at[item];
    struct terms terms = rules_terms(&sheet->input->rules, rule, item);
    const mkp_number *amount = rule == RULE_PROFITS ? &entry->profit : &entry->weight;
    if (terms.is_given) amount = load ? terms_find(terms, load->knapsack) : NULL;
    buffer_add_char(sheet->out, ',');
    if (amount) buffer_add_number(sheet->out, *amount);
}

/* `load` is NULL for an item left out. */
static void put_row(struct sheet *sheet, uint32_t item, const mkp_load *load, size_t copy) {
    struct buffer *out = sheet->out;
    put_id(sheet, ENTRY_ITEM, item);
    buffer_add_char(out, ',');
    if (load) put_id(sheet, ENTRY_KNAPSACK, load->knapsack);
    buffer_add_char(out, ',');
    if (load) buffer_add_count(out, copy);
    put_amount(sheet, RULE_PROFITS, item, load);
    put_amount(sheet, RULE_WEIGHTS, item, load);
    if (sheet->has_warnings) buffer_add_char(out, ',');
    if (sheet->has_warnings && sheet->row_count == 0) put_warnings(sheet, "");
    buffer_add_char(out, '\n');
    sheet->row_count++;
}

/* A table with no rows would read as an empty packing. */
static void put_absence(const struct sheet *sheet) {
    const mkp_cause *cause = mkp_report_cause(sheet->report);
    struct buffer sentence = {0};
    buffer_printf(&sentence, "there is no packing: the status is %s%s",
                  report_status(sheet->report), cause ? ", since " : "");
    if (cause) cause_write(sheet->input, cause, &sentence);
    buffer_add_text(sheet->out, ",warnings\n,,,,,");
    put_warnings(sheet, buffer_text(&sentence));
    buffer_add_char(sheet->out, '\n');
    sheet->out->failed |= sentence.failed;
    buffer_free(&sentence);
}

void packing_write_csv(const struct input *input, const mkp_report *report, struct buffer *out) {
    struct sheet sheet = {input, report, out, report_next_warning(input, report, NULL) != NULL, 0};
    buffer_add_text(out, "item,knapsack,knapsack_copy,profit,weight");
    if (mkp_report_summary(report)->outcome != MKP_PACKED) {
        put_absence(&sheet);
        return;
    }
    buffer_add_text(out, sheet.has_warnings ? ",warnings\n" : "\n");
    const mkp_load *load = NULL;
    for (size_t i = 0, copy = 0; (load = mkp_report_load(report, i)); i++) {
        copy = i > 0 && mkp_report_load(report, i - 1)->knapsack == load->knapsack ? copy + 1 : 1;
        for (size_t k = 0; k < load->item_count; k++) put_row(&sheet, load->items[k], load, copy);
    }
    size_t count = 0;
    const uint32_t *unpacked = mkp_report_unpacked(report, &count);
    for (size_t i = 0; i < count; i++) put_row(&sheet, unpacked[i], NULL, 0);
}
