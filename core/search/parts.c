#include "search/parts.h"

#include "search/count.h"
#include "search/descent.h"

/* As many pieces as can fit, one fewer, and any number below that. */
enum { MOST_PARTS = 3 };

struct parts {
    struct node nodes[MOST_PARTS];
    struct descent descents[MOST_PARTS];
    int count;
};

static bool nearly_full_count(const struct node *node, int32_t most_pieces) {
    double pieces = 0;
    for (int32_t item = 0; item < node->scope.problem->item_count; item++)
        pieces += node->master.usage[item];
    return most_pieces >= MOST_PARTS && pieces >= most_pieces - 1;
}

static void divide(struct shared *shared, struct node *whole, struct parts *parts) {
    struct run *run = shared->run;
    int32_t most_pieces = count_most_pieces(run->budget, &whole->scope);
    if (!nearly_full_count(whole, most_pieces)) {
        parts->count = descent_start(shared, whole, parts->descents);
        return;
    }
    for (int fewer = 0; fewer < MOST_PARTS; fewer++) {
        struct node *node = &parts->nodes[parts->count];
        if (!scope_clone(run->budget, &whole->scope, &node->scope)) return;
        node->scope.pieces_left = most_pieces - fewer;
        node->scope.counted = fewer < MOST_PARTS - 1;
        if (node_bound(run, node, &whole->master, false, 0))
            parts->count += descent_start(shared, node, &parts->descents[parts->count]);
    }
}

static struct descent *highest(struct parts *parts) {
    struct descent *highest = NULL;
    for (struct descent *part = parts->descents; part < parts->descents + parts->count; part++)
        if (!highest || part->ceiling > highest->ceiling) highest = part;
    return highest;
}

void parts_search(struct run *run, struct node *whole) {
    run_prove_optimum_at_most(run, fine_floor(whole->master.bound));
    struct shared shared = {.run = run};
    struct parts parts = {.count = 0};
    if (refuted_open(run->budget, run->problem, &shared.refuted)) divide(&shared, whole, &parts);
    while (run_goes_on(run)) {
        struct descent *part = highest(&parts);
        run_prove_optimum_at_most(run, max64(run->lower_bound, part ? part->ceiling : 0));
        if (part && run_goes_on(run)) descent_step(part);
    }
}
