/* An instance as an integer program; see lp_file.h. */
#include "formats/output/lp_file.h"

enum { TERMS_A_LINE = 6 }; /* some readers take at most 510 characters a line */

static const struct syntax {
    const char *comment, *objective, *constraints, *integers, *end;
    const char *statement_end;
    const char *nothing; /* a whole model with no choices */
} syntaxes[] = {
    [LP_CPLEX] = {"\\", "Maximize\n profit:", "Subject To\n", "General\n", "End\n", "\n",
                  "Maximize\n profit: 0 x\nSubject To\n nothing: x <= 0\nEnd\n"},
    [LP_SOLVE] = {"//", "max:", "", "int", "", ";\n", "max: 0 x;\nnothing: x <= 0;\n"},
};

struct writer {
    const struct syntax *syntax;
    const struct entries *items, *knapsacks;
    FILE *out;
    size_t term_count; /* in this statement */
};

static void put_term(struct writer *writer, const mkp_number *factor, size_t knapsack,
                     size_t item) {
    if (writer->term_count > 0 && writer->term_count % TERMS_A_LINE == 0) fputs("\n ", writer->out);
    if (factor) fprintf(writer->out, " %s%s", factor->digits < 0 ? "" : "+", NUMBER_TEXT(*factor));
    fprintf(writer->out, " x%zu_%zu", knapsack, item);
    writer->term_count++;
}

static void end_statement(struct writer *writer) {
    fputs(writer->syntax->statement_end, writer->out);
    writer->term_count = 0;
}

/* Every variable, with its profit or with no factor. */
static void put_all(struct writer *writer, const char *lead, bool with_profits) {
    fputs(lead, writer->out);
    for (size_t i = 0; i < writer->knapsacks->copies && !ferror(writer->out); i++)
        for (size_t j = 0; j < writer->items->count; j++)
            put_term(writer, with_profits ? &writer->items->at[j].profit : NULL, i, j);
    end_statement(writer);
}

static void put_constraints(struct writer *writer) {
    const struct entries *items = writer->items;
    const struct entries *knapsacks = writer->knapsacks;
    fputs(writer->syntax->constraints, writer->out);
    for (size_t entry = 0, i = 0; entry < knapsacks->count; entry++) {
        for (size_t copy = 0; copy < knapsacks->at[entry].quantity && !ferror(writer->out);
             copy++, i++) {
            fprintf(writer->out, " knapsack%zu:", i);
            for (size_t j = 0; j < items->count; j++) put_term(writer, &items->at[j].weight, i, j);
            fprintf(writer->out, " <= %s", NUMBER_TEXT(knapsacks->at[entry].weight));
            end_statement(writer);
        }
    }
    for (size_t j = 0; j < items->count && !ferror(writer->out); j++) {
        fprintf(writer->out, " item%zu:", j);
        for (size_t i = 0; i < knapsacks->copies; i++) put_term(writer, &(mkp_number){1, 0}, i, j);
        fprintf(writer->out, " <= %u", (unsigned)items->at[j].quantity);
        end_statement(writer);
    }
}

/* Only characters that no reader can take for the end of a comment, or for a directive. */
static void put_id_comment(const struct writer *writer, const char *kind, size_t number,
                           const char *id) {
    fprintf(writer->out, "%s %s%zu is ", writer->syntax->comment, kind, number);
    for (int i = 0, size = text_shown(text_of(id)); i < size; i++)
        fputc((unsigned char)id[i] < ' ' || id[i] == '*' ? '?' : id[i], writer->out);
    fputc('\n', writer->out);
}

static void put_ids(const struct writer *writer, const struct input *input, enum entry_kind kind) {
    const struct entries *entries = &input->entries[kind];
    for (size_t entry = 0, number = 0; entry < entries->count; entry++) {
        size_t copies = kind == ENTRY_ITEM ? 1 : entries->at[entry].quantity;
        for (char spare[NUMBER_TEXT_SIZE]; copies-- > 0; number++)
            if (entries->at[entry].id || number != entry)
                put_id_comment(writer, entry_kind_name(kind), number,
                               input_id(input, kind, entry, spare));
    }
}

void lp_file_write(const struct input *input, enum lp_dialect dialect, FILE *out) {
    const struct syntax *syntax = &syntaxes[dialect];
    struct writer writer = {syntax, &input->entries[ENTRY_ITEM], &input->entries[ENTRY_KNAPSACK],
                            out, 0};
    fprintf(out, "%s Multiple knapsack: x<i>_<j> counts the copies of item j in knapsack i.\n",
            syntax->comment);
    if (writer.items->count == 0 || writer.knapsacks->copies == 0) {
        fputs(syntax->nothing, out);
        return;
    }
    put_ids(&writer, input, ENTRY_KNAPSACK);
    put_ids(&writer, input, ENTRY_ITEM);
    put_all(&writer, syntax->objective, true);
    put_constraints(&writer);
    put_all(&writer, syntax->integers, false);
    fputs(syntax->end, out);
}
