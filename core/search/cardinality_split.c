#include "search/cardinality_split.h"

#include "search/cardinality_fixing.h"
#include "search/target_search.h"

/* As many copies as can fit, one fewer, and any number below that. */
enum { MOST_PARTS = 3 };

struct parts {
    struct node nodes[MOST_PARTS];
    struct target_search searches[MOST_PARTS];
    int count;
};

static bool nearly_full_count(const struct node *node, int32_t most_copies) {
    double copies = 0;
    for (int32_t item = 0; item < node->residual.problem->item_count; item++)
        copies += node->master.usage[item];
    return most_copies >= MOST_PARTS && copies >= most_copies - 1;
}

static void divide(struct shared *shared, struct node *whole, struct parts *parts) {
    struct run *run = shared->run;
    int32_t most_copies = cardinality_most(run->budget, &whole->residual);
    if (!tuning.use_cardinality_split || !nearly_full_count(whole, most_copies)) {
        parts->count = target_search_start(shared, whole, parts->searches);
        return;
    }
    for (int fewer = 0; fewer < MOST_PARTS; fewer++) {
        struct node *node = &parts->nodes[parts->count];
        if (!node_open(run, whole, node)) return;
        node->residual.copies_left = most_copies - fewer;
        node->residual.counted = fewer < MOST_PARTS - 1;
        node_follow_known(node);
        if (node_bound(run, node, &whole->master, false, 0) == NODE_OPEN)
            parts->count += target_search_start(shared, node, &parts->searches[parts->count]);
    }
}

static struct target_search *highest(struct parts *parts) {
    struct target_search *highest = NULL;
    for (struct target_search *part = parts->searches; part < parts->searches + parts->count;
         part++)
        if (!highest || part->ceiling > highest->ceiling) highest = part;
    return highest;
}

void cardinality_split_search(struct run *run, struct node *whole) {
    run_prove_optimum_at_most(run, fine_floor(whole->master.bound));
    struct shared shared = {.run = run};
    struct parts parts = {.count = 0};
    if (nogoods_open(run, &shared.nogoods)) divide(&shared, whole, &parts);
    while (run_goes_on(run)) {
        struct target_search *part = highest(&parts);
        run_prove_optimum_at_most(run, max64(run->lower_bound, part ? part->ceiling : 0));
        if (part && run_goes_on(run)) target_search_step(part);
    }
}
