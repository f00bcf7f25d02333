/* The syntax of LP files: sections, rows and their terms, in either dialect. Names of rows and of
 * variables are given as for printf. */
#ifndef MKPD_LP_WRITER_H
#define MKPD_LP_WRITER_H

#include <stdio.h>

#include "mkp.h"

/* CBC, HiGHS, SCIP and Gurobi read CPLEX's. */
enum lp_dialect { LP_CPLEX, LP_SOLVE };

/* In the order in which they are written. The last two list names, and may be empty. */
enum lp_section { LP_OBJECTIVE, LP_CONSTRAINTS, LP_INTEGERS, LP_BINARIES, LP_END };

/* Starts with only the first two set. */
struct lp_writer {
    enum lp_dialect dialect;
    FILE *out;
    enum lp_section section;
    size_t term_count; /* in this statement */
    bool has_empty_sum;
};

/* The text of a comment follows, up to the end of the line. */
void lp_comment(const struct lp_writer *writer);

/* Ends the section before it. */
void lp_section(struct lp_writer *writer, enum lp_section section);

__attribute__((format(printf, 2, 3))) void lp_row(struct lp_writer *writer, const char *name, ...);
__attribute__((format(printf, 3, 4))) void lp_term(struct lp_writer *writer, mkp_number factor,
                                                   const char *name, ...);
void lp_end_row(struct lp_writer *writer, const char *relation, mkp_number bound);

/* Adds a variable to the section's list. */
__attribute__((format(printf, 2, 3))) void lp_declare(struct lp_writer *writer, const char *name,
                                                      ...);

#endif
