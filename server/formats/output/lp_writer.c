/* The syntax of LP files; see lp_writer.h. Not every reader takes a sum of no terms, so such a sum
 * is written as the variable `zero`, which a last row holds at 0. */
#include "formats/output/lp_writer.h"

#include <stdarg.h>

#include "formats/text/number.h"

enum { TERMS_A_LINE = 6 }; /* some readers take at most 510 characters a line */

static const struct syntax {
    const char *comment, *statement_end;
    const char *headings[LP_END + 1];
} syntaxes[] = {
    [LP_CPLEX] = {"\\",
                  "\n",
                  {"Maximize\n profit:", "Subject To\n", "General\n", "Binary\n", "End\n"}},
    [LP_SOLVE] = {"//", ";\n", {"max:", "", "int", "bin", ""}},
};

static bool is_list(enum lp_section section) {
    return section == LP_INTEGERS || section == LP_BINARIES;
}

static void put_heading(const struct lp_writer *writer) {
    fputs(syntaxes[writer->dialect].headings[writer->section], writer->out);
}

static void start_term(struct lp_writer *writer) {
    if (writer->term_count > 0 && writer->term_count % TERMS_A_LINE == 0) fputs("\n ", writer->out);
    fputc(' ', writer->out);
    writer->term_count++;
}

static void end_sum(struct lp_writer *writer) {
    if (writer->term_count > 0) return;
    lp_term(writer, (mkp_number){1, 0}, "zero");
    writer->has_empty_sum = true;
}

static void end_statement(struct lp_writer *writer) {
    if (writer->term_count > 0) fputs(syntaxes[writer->dialect].statement_end, writer->out);
    writer->term_count = 0;
}

void lp_comment(const struct lp_writer *writer) {
    fprintf(writer->out, "%s ", syntaxes[writer->dialect].comment);
}

void lp_section(struct lp_writer *writer, enum lp_section section) {
    if (section == LP_CONSTRAINTS) end_sum(writer);
    if (section == LP_INTEGERS && writer->has_empty_sum) {
        lp_row(writer, "nothing");
        lp_end_row(writer, "<=", (mkp_number){0});
    }
    end_statement(writer);
    writer->section = section;
    if (!is_list(section)) put_heading(writer);
}

void lp_row(struct lp_writer *writer, const char *name, ...) {
    va_list arguments;
    va_start(arguments, name);
    fputc(' ', writer->out);
    vfprintf(writer->out, name, arguments);
    fputc(':', writer->out);
    va_end(arguments);
}

void lp_term(struct lp_writer *writer, mkp_number factor, const char *name, ...) {
    va_list arguments;
    va_start(arguments, name);
    start_term(writer);
    fprintf(writer->out, "%s%s ", factor.digits < 0 ? "" : "+", NUMBER_TEXT(factor));
    vfprintf(writer->out, name, arguments);
    va_end(arguments);
}

void lp_end_row(struct lp_writer *writer, const char *relation, mkp_number bound) {
    end_sum(writer);
    fprintf(writer->out, " %s %s", relation, NUMBER_TEXT(bound));
    end_statement(writer);
}

void lp_declare(struct lp_writer *writer, const char *name, ...) {
    va_list arguments;
    va_start(arguments, name);
    if (writer->term_count == 0) put_heading(writer);
    start_term(writer);
    vfprintf(writer->out, name, arguments);
    va_end(arguments);
}
