/* An instance in one of the two plain layouts of benchmark files, with n items and m knapsacks:
 *
 *   weight_profit   m, n, the m capacities, then n lines of weight and profit
 *   profit_weight   n and m, n lines of profit and weight, then the m capacities
 */
#ifndef MKPD_BENCHMARK_H
#define MKPD_BENCHMARK_H

#include "formats/request/input.h"
#include "formats/request/options.h"

/* Whether the first line that is not a comment has numbers and nothing else. */
bool benchmark_recognised(struct text text);

/* With FORMAT_TEXT, the layout is told by how many numbers there are and how they lie on lines. */
bool benchmark_read(struct text text, enum format format, struct input *input,
                    struct refusal *refusal);

#endif
