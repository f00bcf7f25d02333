/* Picard's reduction to a flow. An item is two nodes, its first copy and the rest. A node sends its
 * positive value along arcs to the nodes that it needs, to pay for negative ones; whatever is left
 * bounds the closure. The nodes that a surplus can reach, once none can move, are the closure. */
#include "knapsack/closure.h"

enum { CHOSEN = -1, NO_NODE = -1 };

struct network {
    const struct rules *rules;
    int64_t *surplus; /* of each node */
    int64_t *flow;    /* first for the arc within each item, then for each need */
    int32_t items;
    int32_t *seen; /* by which search, or CHOSEN */
    int32_t *queue, queued, search;
    struct step {
        int32_t node, arc;
        bool forward;
    } * reached_from;
};

static int32_t first_copy_node(int32_t item) { return 2 * item; }
static int32_t rest_node(int32_t item) { return 2 * item + 1; }

static void reach(struct network *network, int32_t node, struct step from) {
    if (network->seen[node] == CHOSEN || network->seen[node] == network->search ||
        (!from.forward && network->flow[from.arc] == 0))
        return;
    network->seen[node] = network->search;
    network->reached_from[node] = from;
    network->queue[network->queued++] = node;
}

/* The place of `needed` among the needs of `item`, which rise. */
static int32_t find_need(const struct links *needs, int32_t item, int32_t needed) {
    int32_t low = needs->first[item], high = needs->first[item + 1] - 1;
    while (low < high) {
        int32_t middle = low + (high - low) / 2;
        if (needs->item[middle] < needed)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

static void reach_neighbours(struct network *network, int32_t node) {
    const struct links *needs = &network->rules->needs, *needed_by = &network->rules->needed_by;
    int32_t item = node / 2;
    if (node == first_copy_node(item)) {
        reach(network, rest_node(item), (struct step){node, item, false});
        for (int32_t at = needs->first[item]; at < needs->first[item + 1]; at++)
            reach(network, rest_node(needs->item[at]),
                  (struct step){node, network->items + at, true});
        return;
    }
    reach(network, first_copy_node(item), (struct step){node, item, true});
    for (int32_t at = needed_by->first[item]; at < needed_by->first[item + 1]; at++) {
        int32_t other = needed_by->item[at];
        reach(network, first_copy_node(other),
              (struct step){node, network->items + find_need(needs, other, item), false});
    }
}

/* The nearest node in debt, or NO_NODE. */
static int32_t find_debt(struct network *network, int32_t source) {
    network->search++;
    network->queued = 0;
    reach(network, source, (struct step){.forward = true});
    for (int32_t at = 0; at < network->queued; at++) {
        if (network->surplus[network->queue[at]] < 0) return network->queue[at];
        reach_neighbours(network, network->queue[at]);
    }
    return NO_NODE;
}

static void pay(struct network *network, int32_t source, int32_t debtor) {
    int64_t amount = min64(network->surplus[source], -network->surplus[debtor]);
    for (int32_t node = debtor; node != source; node = network->reached_from[node].node)
        if (!network->reached_from[node].forward)
            amount = min64(amount, network->flow[network->reached_from[node].arc]);
    for (int32_t node = debtor; node != source; node = network->reached_from[node].node)
        network->flow[network->reached_from[node].arc] +=
            network->reached_from[node].forward ? amount : -amount;
    network->surplus[source] -= amount;
    network->surplus[debtor] += amount;
}

static void settle(struct budget *budget, struct network *network, int32_t source) {
    while (network->surplus[source] > 0 && network->seen[source] != CHOSEN &&
           !budget_stopped(budget)) {
        int32_t debtor = find_debt(network, source);
        budget_spend(budget, 15 * (int64_t)network->queued);
        if (debtor != NO_NODE)
            pay(network, source, debtor);
        else
            for (int32_t at = 0; at < network->queued; at++)
                network->seen[network->queue[at]] = CHOSEN;
    }
}

static int64_t select_by_flow(struct budget *budget, struct network *network, const int64_t *value,
                              const int32_t *optional, int32_t *selection) {
    for (int32_t item = 0; item < network->items; item++) {
        if (optional[item] == 0) continue;
        network->surplus[first_copy_node(item)] = value[item];
        network->surplus[rest_node(item)] = value[item] * (optional[item] - 1);
    }
    for (int32_t node = 0; node < 2 * network->items; node++) settle(budget, network, node);
    int64_t upper = 0;
    for (int32_t node = 0; node < 2 * network->items; node++)
        upper += max64(0, network->surplus[node]);
    for (int32_t item = 0; item < network->items; item++) {
        bool all = network->seen[rest_node(item)] == CHOSEN ||
                   (value[item] == 0 && !links_any(&network->rules->needs, item));
        bool one = network->seen[first_copy_node(item)] == CHOSEN;
        selection[item] += all ? optional[item] : min32(one, optional[item]);
    }
    return upper;
}

bool closure_select(struct budget *budget, const struct problem *problem, const int64_t *value,
                    const int32_t *optional, int32_t *selection, int64_t *upper) {
    int64_t items = problem->item_count, arcs = items + problem->rules->needs.first[items];
    budget_mark mark = budget_take_mark(budget);
    struct network network = {.rules = problem->rules,
                              .items = problem->item_count,
                              .surplus = BUDGET_NEW(budget, int64_t, 2 * items),
                              .flow = BUDGET_NEW(budget, int64_t, arcs),
                              .seen = BUDGET_NEW(budget, int32_t, 2 * items),
                              .queue = BUDGET_RAW(budget, int32_t, 2 * items),
                              .reached_from = BUDGET_RAW(budget, struct step, 2 * items)};
    bool ready =
        network.surplus && network.flow && network.seen && network.queue && network.reached_from;
    if (ready) *upper = select_by_flow(budget, &network, value, optional, selection);
    budget_release(budget, mark);
    return ready;
}
