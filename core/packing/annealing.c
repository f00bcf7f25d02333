/* A packing earns the critical ratio on all the room, less its waste, plus the reduced profits of
 * its pieces. So any piece may stay out, and none gets more urgent than its reduced profit in
 * grains: the urges then tend to the duals of the master. The critical ratio is itself adjusted,
 * to keep the pool as heavy as the open knapsacks are large. */
#include "packing/annealing.h"

#include "packing/ejection.h"
#include "support/random.h"

#include <math.h>

#define MOST_EAGERNESS 1e6

enum { WORK_PER_PIECE = 20 };

struct annealing {
    struct run *run;
    struct ejection search;
    double critical_ratio, mean_room;
    bool fillers; /* they keep the pool heavy, and the critical ratio is theirs */
    struct residual *best;
    int64_t earned; /* the most in this stage */
};

static void set_grain(struct annealing *annealing, double grain) {
    struct ejection *search = &annealing->search;
    struct board *board = &search->board;
    const struct problem *problem = board->start->problem;
    board_scale_urges(board, search->temper.grain / grain);
    search->usual *= search->temper.grain / grain;
    search->temper.grain = grain;
    for (int32_t number = 1; number <= board->piece_count; number++) {
        struct piece *piece = &board->pieces[number];
        double worth = (double)problem->profit[piece->item] / annealing->critical_ratio;
        piece->most_urge = piece->filler ? 0 : (worth - (double)board->weight[number]) / grain;
    }
    budget_spend(search->budget, WORK_PER_PIECE * (int64_t)board->piece_count);
}

/* A piece that waits in vain, as urgent as it can be, leaves the pool. It returns by being looked
 * up, or when it may be more urgent than it was. */
static void tend_pool(struct annealing *annealing) {
    struct ejection *search = &annealing->search;
    struct board *board = &search->board;
    double lack = (double)(board->open_room - board->pool_weight) / annealing->mean_room;
    if (!annealing->fillers)
        board->lift += tuning.annealing_lift * fmax(-1, fmin(1, lack + tuning.annealing_surplus)) /
                       (double)board->start->total_room;
    int32_t piece = 1 + random_below(&search->random, board->piece_count);
    if (board->pieces[piece].home == ASIDE &&
        board_most_urge(board, piece) > board->pieces[piece].urge + tuning.annealing_inertia)
        board_move(board, piece, IN_POOL);
    if (board->pool_count == 0) return;
    piece = ejection_draw(search, 0);
    if (!board->pieces[piece].filler &&
        board_piece_urge(board, piece) >= board_most_urge(board, piece))
        board_move(board, piece, ASIDE);
}

static void keep_if_best(struct annealing *annealing) {
    const struct board *board = &annealing->search.board;
    annealing->earned = max64(annealing->earned, board->earned);
    if (board->earned <= annealing->best->earned) return;
    board_write(board, annealing->best);
    budget_spend(annealing->run->budget, WORK_PER_PIECE * (int64_t)board->piece_count);
}

/* Opens the knapsacks that only eagerness closed. */
static void repent(struct ejection *search) {
    const struct board *board = &search->board;
    for (int32_t knapsack = 0; knapsack < board->knapsack_count; knapsack++)
        if (ejection_worth(search, knapsack) < search->usual - search->temper.closing_gain)
            ejection_release(search, knapsack);
    budget_spend(search->budget, WORK_PER_PIECE * (int64_t)board->knapsack_count);
}

/* With haste, the search takes ever worse fills until all knapsacks are closed. Returns the mean
 * number of open ones. */
static double wander(struct annealing *annealing, double work, double haste) {
    struct ejection *search = &annealing->search;
    const struct board *board = &search->board;
    double *eagerness = &search->temper.eagerness, open = 0, steps = 1;
    *eagerness = 0;
    for (int64_t end = search->budget->work + (int64_t)work;
         search->budget->work < end && !ejection_step(search); steps++) {
        tend_pool(annealing);
        open += board->open_count;
        if (board->open_count <= 1) keep_if_best(annealing);
        bool closed = board->open_count == 0;
        if (closed && *eagerness > search->temper.closing_gain) repent(search);
        *eagerness += haste * (1 + *eagerness / 2);
        if (closed || *eagerness > MOST_EAGERNESS) *eagerness = 0;
    }
    return open / steps;
}

/* Returns the mean number of open knapsacks before its conclusion. */
static double play_stage(struct annealing *annealing, double grain, double work) {
    struct temper *temper = &annealing->search.temper;
    set_grain(annealing, grain);
    annealing->earned = 0;
    temper->fall = temper->rise;
    double open =
        wander(annealing, (1 - tuning.annealing_conclusion) * work, tuning.annealing_calm);
    temper->fall = 0;
    wander(annealing, tuning.annealing_conclusion * work, tuning.annealing_haste);
    keep_if_best(annealing);
    if (annealing->best->earned > annealing->run->lower_bound)
        run_offer_packing(annealing->run, annealing->best->packing);
    return open;
}

/* The grain gets finer after a stage that was easy or did better than the last, and otherwise
 * coarser. */
static void play_stages(struct annealing *annealing, int64_t target, int64_t deadline) {
    const struct budget *budget = annealing->run->budget;
    double grain = annealing->search.temper.grain;
    double work = tuning.annealing_first_work * (double)annealing->search.board.knapsack_count;
    while (budget->work < deadline && run_goes_on(annealing->run) &&
           annealing->best->earned < target) {
        double left = (double)(deadline - budget->work);
        int64_t before = annealing->earned;
        double open =
            play_stage(annealing, grain, work * (1 + tuning.annealing_growth) < left ? work : left);
        if (open < tuning.annealing_ease)
            grain /= 2;
        else
            grain *=
                annealing->earned > before ? tuning.annealing_cooling : tuning.annealing_warming;
        work *= tuning.annealing_growth;
    }
}

static double critical_ratio(const struct problem *problem, const struct selection *selection) {
    int32_t item = problem->item_count - 1;
    while (item > 0 && selection->copies[item] == 0) item--;
    return (double)problem->profit[item] / (double)problem->weight[item];
}

/* Fine enough to improve on the best packing. */
static double first_grain(const struct annealing *annealing, int64_t target, int32_t knapsacks) {
    int64_t lost = target - max64(annealing->run->lower_bound, annealing->best->earned);
    double waste = fmax(1, (double)lost / annealing->critical_ratio) / knapsacks;
    return fmin(tuning.annealing_first_grain * annealing->mean_room,
                waste / tuning.ejection_window);
}

void anneal(struct run *run, const struct residual *start, const struct selection *selection,
            struct residual *residual, int64_t work_limit) {
    struct budget *budget = run->budget;
    budget_mark mark = budget_take_mark(budget);
    int64_t deadline = budget->work + work_limit;
    struct annealing annealing = {.run = run,
                                  .critical_ratio = critical_ratio(start->problem, selection),
                                  .mean_room =
                                      (double)start->total_room / residual_open_knapsacks(start),
                                  .fillers = selection_has_fillers(selection),
                                  .best = residual};
    struct temper temper = {
        .grain = first_grain(&annealing, selection->profit, residual_open_knapsacks(start)),
        .piece_cost = tuning.annealing_piece_cost,
        .closing_gain = tuning.annealing_closing_gain,
        .rise = tuning.annealing_rise,
        .most_waste = start->total_room,
        .longest = tuning.annealing_list,
        .longest_match = matcher_affordable(work_limit / 256),
        .patience = tuning.ejection_patience,
        .rivals = tuning.annealing_rivals,
        .trading = true};
    if (ejection_open(budget, start, selection, residual, temper, &annealing.search))
        play_stages(&annealing, selection->profit, deadline);
    budget_release(budget, mark);
}
