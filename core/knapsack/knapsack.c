/* Chooses between the table, whose cost is known and serves all capacities, and the expanding
 * core, whose cost for each capacity shows only by trying. The core goes first unless the table is
 * plainly cheap, and hands over once it looks like costing more. */
#include "knapsack/knapsack.h"

#include "knapsack/answers.h"
#include "knapsack/expanding_core.h"
#include "knapsack/table.h"

#include <math.h>

#define MOST_TOLERANCE 0.5 /* keeps a value and its slack within 63 bits */

struct call {
    struct meter meter;
    double tolerance;
    const int64_t *capacities;
    int32_t capacity_count;
    struct bundles bundles;
    struct pick *draft_picks;
    struct answer_list list;
    bool failed; /* there is no memory for the answers */
};

static int32_t unanswered(const struct call *call) {
    return call->failed ? 0 : call->capacity_count - call->list.answer_count;
}

static int64_t largest_capacity(const struct call *call) {
    return call->capacities[call->capacity_count - 1];
}

/* Answers the remaining capacities, unless stopped first. */
static void answer_by_table(struct call *call) {
    struct budget *budget = call->meter.budget;
    budget_mark mark = budget_take_mark(budget);
    struct knapsack_answer draft = {.picks = call->draft_picks};
    struct table table;
    bool filled = table_fill(budget, call->bundles, largest_capacity(call), true, &table);
    while (filled && unanswered(call) > 0) {
        COUNT(budget, knapsacks_by_table, 1);
        table_trace(&table, call->capacities[call->list.answer_count], &draft);
        call->failed = !answers_write(&call->list, (struct bundles){0}, &draft);
    }
    budget_release(budget, mark);
}

static bool prepare_core(struct call *call, struct core_problem *problem) {
    struct bundles bundles = call->bundles;
    *problem = (struct core_problem){
        .order = {bundles, BUDGET_RAW(call->meter.budget, uint8_t, bundles.count + 1)},
        .weight_step = bundles_weight_step(bundles),
        .value_step = bundles_value_step(bundles),
        .lightest = INT64_MAX,
        .tolerance = call->tolerance,
    };
    if (!problem->order.cut) return false;
    for (int64_t i = 0; i < bundles.count; i++)
        problem->lightest = min64(problem->lightest, bundles.at[i].weight);
    partial_sort_start(problem->order);
    return true;
}

/* Answers the next capacity, with an equal share of the work that is left. */
static bool answer_by_core(struct call *call, const struct core_problem *problem,
                           struct prefix *prefix) {
    struct budget *budget = call->meter.budget;
    const int64_t *next = &call->capacities[call->list.answer_count];
    if (next > call->capacities && next[0] == next[-1]) return answers_repeat(&call->list);
    int64_t capacity = *next - *next % problem->weight_step;
    partial_sort_extend_prefix(budget, problem->order, capacity, prefix);
    struct meter share = {budget, budget->work + meter_left(call->meter) / unanswered(call)};
    struct knapsack_answer draft = {.picks = call->draft_picks};
    expanding_core_solve(problem, share, capacity, *prefix, &draft);
    return answers_write(&call->list, (struct bundles){call->bundles.at, prefix->count}, &draft);
}

/* Drops, for all capacities at once, the bundles whose density falls so short of the last critical
 * one that they lose more than any prefix leaves unused. */
static void drop_sparse_bundles(struct call *call, struct partial_sort *order) {
    struct prefix prefix = {0};
    struct relaxation linear = {0};
    int64_t gap = 0;
    for (int32_t i = 0; i < call->capacity_count; i++) {
        partial_sort_extend_prefix(call->meter.budget, *order, call->capacities[i], &prefix);
        linear = relax_linear(prefix, critical_bundle(order->bundles, prefix), call->capacities[i]);
        gap = max64(gap, relaxation_bound(&linear) - prefix.value);
    }
    int64_t kept = prefix.count;
    uint8_t cut = 0;
    for (int64_t i = prefix.count; i < order->bundles.count; i++) {
        cut |= order->cut[i];
        if (relaxation_loss(&linear, order->bundles.at[i]) > (wide)gap * linear.rate_weight)
            continue;
        order->bundles.at[kept] = order->bundles.at[i];
        order->cut[kept++] = cut;
        cut = 0;
    }
    budget_spend(call->meter.budget, 3 * order->bundles.count);
    order->cut[kept] = 1;
    order->bundles.count = call->bundles.count = kept;
}

/* Returns the work that the table would take. */
static int64_t try_cheap_table(struct call *call) {
    int64_t table_work = table_cost(call->meter, call->bundles, largest_capacity(call));
    if (table_work <= tuning.core_work_per_bundle * call->bundles.count +
                          tuning.core_work_per_capacity * (int64_t)call->capacity_count)
        answer_by_table(call);
    return table_work;
}

static void answer_all(struct call *call) {
    const struct budget *budget = call->meter.budget;
    int64_t table_work = try_cheap_table(call);
    if (unanswered(call) == 0) return;

    struct core_problem problem;
    struct prefix prefix = {0};
    call->failed = !prepare_core(call, &problem);
    if (unanswered(call) > 1) {
        drop_sparse_bundles(call, &problem.order);
        table_work = try_cheap_table(call);
    }
    int64_t started = budget->work;
    while (unanswered(call) > 0) {
        call->failed = !answer_by_core(call, &problem, &prefix);
        int64_t spent = budget->work - started;
        if (spent > table_work / 8 && unanswered(call) > 0 &&
            spent / call->list.answer_count > table_work / unanswered(call)) {
            table_work = table_cost(call->meter, call->bundles, largest_capacity(call));
            if (table_work < INT64_MAX) answer_by_table(call);
        }
    }
}

static bool is_answer(const struct knapsack_items *items, int64_t capacity,
                      const struct knapsack_answer *answer) {
    int64_t value = 0;
    for (const struct pick *pick = answer->picks; pick < answer->picks + answer->pick_count;
         pick++) {
        if (pick->copies <= 0 || pick->copies > items->copies[pick->item]) return false;
        capacity -= pick->copies * items->weight[pick->item];
        value += pick->copies * items->value[pick->item];
    }
    return capacity >= 0 && value == answer->value && value <= answer->upper;
}

static bool all_solved(const struct call *call, const struct knapsack_answer *answers) {
    for (const struct knapsack_answer *answer = answers; answer < answers + call->capacity_count;
         answer++)
        if ((double)(answer->upper - answer->value) > call->tolerance * (double)answer->upper)
            return false;
    return true;
}

bool knapsack_solve_each(struct budget *budget, const struct knapsack_items *items,
                         const int64_t *capacities, int32_t capacity_count,
                         struct knapsack_effort effort, struct knapsack_answer *answers) {
    if (capacity_count == 0) return true;
    int64_t most_work = INT64_MAX / 2 - budget->work;
    int64_t work = effort.work_limit > 0 ? min64(effort.work_limit, most_work) : most_work;
    struct call call = {
        .meter = {budget, budget->work + work},
        .tolerance = effort.tolerance > 0 ? fmin(effort.tolerance, MOST_TOLERANCE) : 0,
        .capacities = capacities,
        .capacity_count = capacity_count,
    };
    bool cramped = budget->cramped;
    if (answers_open(&call.list, budget, items->count, answers, capacity_count) &&
        bundles_from_items(budget, items, largest_capacity(&call), &call.bundles))
        call.draft_picks = BUDGET_RAW(budget, struct pick, 2 * call.bundles.count);
    call.failed = !call.draft_picks;
    if (!call.failed) answer_all(&call);
    answers_close(&call.list);
    if (!call.failed && all_solved(&call, answers)) budget->cramped = cramped;
    for (int32_t at = 0; !call.failed && at < capacity_count; at++)
        INVARIANT(is_answer(items, capacities[at], &answers[at]));
    return !call.failed;
}

bool knapsack_solve(struct budget *budget, const struct knapsack_items *items, int64_t capacity,
                    struct knapsack_effort effort, struct knapsack_answer *answer) {
    return knapsack_solve_each(budget, items, &capacity, 1, effort, answer);
}
