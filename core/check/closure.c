/* A maximum-weight closure by a minimum cut (Picard, 1976), with Dinic's blocking flows.
 *
 * An item has a node for its first copy and one for all the others. An arc of unlimited capacity
 * leads from each node to those that it needs. Nodes of positive weight supply flow, and those of
 * negative weight absorb it. When no more can flow, the closure is what the supplies left can
 * reach.
 */
#include "check/closure.h"

#define UNLIMITED ((wide)1 << 120)
enum { NO_ARC = -1, UNREACHED = -1, WORK_PER_STEP = 4 };

struct node {
    wide supply; /* negative where it absorbs */
    int64_t first_arc, next_arc, level;
};

/* Arcs a and a ^ 1 are each other's reverse. */
struct arc {
    wide room;
    int64_t head, sibling;
};

struct network {
    struct budget *budget;
    struct node *nodes;
    struct arc *arcs;
    int64_t node_count, arc_count;
    int64_t *trail; /* a queue of nodes, or a path of arcs */
};

static int64_t first_copy(int32_t item) { return 2 * (int64_t)item; }
static int64_t other_copies(int32_t item) { return first_copy(item) + 1; }

static void add_arc(struct network *network, int64_t tail, int64_t head, wide room) {
    network->arcs[network->arc_count] = (struct arc){room, head, network->nodes[tail].first_arc};
    network->nodes[tail].first_arc = network->arc_count++;
}

static void add_need(struct network *network, int64_t node, int64_t needed) {
    add_arc(network, node, needed, UNLIMITED);
    add_arc(network, needed, node, 0);
}

/* An item without copies needs nothing, and so passes no need on. */
static void add_item(struct network *network, struct grid *grid, int32_t item) {
    const struct item_rules *rules = item_rules_of(grid->instance, item);
    int32_t copies = grid->instance->items.quantity[item];
    if (copies == 0) return;
    wide each = grid_multiplier(grid, item, grid->gains);
    network->nodes[first_copy(item)].supply = each;
    network->nodes[other_copies(item)].supply = rules->required ? UNLIMITED : each * (copies - 1);
    add_need(network, other_copies(item), first_copy(item));
    for (int32_t at = 0; at < rules->needed_count; at++)
        add_need(network, first_copy(item), other_copies(rules->needed[at]));
}

static bool build(struct network *network, struct grid *grid) {
    int32_t item_count = grid->instance->items.count;
    int64_t needs = item_count;
    for (int32_t item = 0; item < item_count; item++)
        needs += item_rules_of(grid->instance, item)->needed_count;
    network->node_count = first_copy(item_count);
    network->nodes = BUDGET_RAW(network->budget, struct node, network->node_count);
    network->trail = BUDGET_RAW(network->budget, int64_t, network->node_count);
    network->arcs = BUDGET_RAW(network->budget, struct arc, 2 * needs);
    if (!network->nodes || !network->trail || !network->arcs) return false;
    for (int64_t at = 0; at < network->node_count; at++)
        network->nodes[at] = (struct node){.first_arc = NO_ARC};
    for (int32_t item = 0; item < item_count; item++) add_item(network, grid, item);
    return true;
}

/* Gives each node its distance from a supply. True if one that absorbs is reached. */
static bool set_levels(struct network *network) {
    int64_t queued = 0;
    bool absorbing = false;
    for (int64_t at = 0; at < network->node_count; at++) {
        struct node *node = &network->nodes[at];
        node->next_arc = node->first_arc;
        node->level = node->supply > 0 ? 0 : UNREACHED;
        if (node->supply > 0) network->trail[queued++] = at;
    }
    for (int64_t at = 0; at < queued; at++) {
        const struct node *node = &network->nodes[network->trail[at]];
        absorbing |= node->supply < 0;
        for (int64_t arc = node->first_arc; arc != NO_ARC; arc = network->arcs[arc].sibling) {
            int64_t head = network->arcs[arc].head;
            if (network->arcs[arc].room == 0 || network->nodes[head].level != UNREACHED) continue;
            network->nodes[head].level = node->level + 1;
            network->trail[queued++] = head;
        }
    }
    return absorbing;
}

static wide lesser(wide a, wide b) { return a < b ? a : b; }

static void send_along_path(struct network *network, struct node *source, struct node *sink,
                            int64_t length) {
    wide flow = lesser(source->supply, -sink->supply);
    for (int64_t at = 0; at < length; at++)
        flow = lesser(flow, network->arcs[network->trail[at]].room);
    for (int64_t at = 0; at < length; at++) {
        network->arcs[network->trail[at]].room -= flow;
        network->arcs[network->trail[at] ^ 1].room += flow;
    }
    source->supply -= flow;
    sink->supply += flow;
}

/* Sends the source's supply up the levels, until it is spent or every way is blocked. */
static void drain(struct network *network, struct node *source) {
    int64_t length = 0;
    while (source->supply > 0 && !budget_spend(network->budget, WORK_PER_STEP)) {
        struct node *node =
            length > 0 ? &network->nodes[network->arcs[network->trail[length - 1]].head] : source;
        if (node->supply < 0) {
            send_along_path(network, source, node, length);
            length = 0;
        } else if (node->next_arc == NO_ARC) {
            node->level = UNREACHED;
            if (length-- == 0) return;
        } else {
            const struct arc *arc = &network->arcs[node->next_arc];
            if (arc->room > 0 && network->nodes[arc->head].level == node->level + 1)
                network->trail[length++] = node->next_arc;
            else
                node->next_arc = arc->sibling;
        }
    }
}

static wide weight_reached(const struct network *network, struct grid *grid) {
    wide total = 0;
    for (int32_t item = 0; item < grid->instance->items.count; item++) {
        if (network->nodes[first_copy(item)].level == UNREACHED) continue;
        bool all = network->nodes[other_copies(item)].level != UNREACHED;
        total += grid_multiplier(grid, item, grid->gains) *
                 (all ? grid->instance->items.quantity[item] : 1);
    }
    return total;
}

bool heaviest_obedient_copies(struct budget *budget, struct grid *grid, wide *total) {
    budget_mark mark = budget_take_mark(budget);
    struct network network = {.budget = budget};
    if (build(&network, grid)) {
        while (!budget_spend(budget, WORK_PER_STEP * network.arc_count) && set_levels(&network))
            for (int64_t at = 0; at < network.node_count; at++) drain(&network, &network.nodes[at]);
        if (!budget_stopped(budget)) *total = weight_reached(&network, grid);
    }
    budget_release(budget, mark);
    return !budget_stopped(budget);
}
