/* Adds the time spent on a bound to its entry in the report. */
#ifndef MKP_STOPWATCH_H
#define MKP_STOPWATCH_H

#include "model/run.h"

struct stopwatch {
    struct run *run;
    mkp_method method;
    double started;
    enum technique outer;
};

static inline struct stopwatch stopwatch_start(struct run *run, mkp_method method) {
    static const enum technique techniques[METHOD_COUNT] = {TECHNIQUE_LINEAR, TECHNIQUE_SURROGATE,
                                                            TECHNIQUE_LAGRANGIAN, TECHNIQUE_MASTER,
                                                            TECHNIQUE_MASTER};
    run->bounds[method].reported = true;
    return (struct stopwatch){run, method, budget_elapsed(run->budget),
                              budget_enter(run->budget, techniques[method])};
}

static inline void stopwatch_stop(struct stopwatch watch) {
    watch.run->bounds[watch.method].seconds += budget_elapsed(watch.run->budget) - watch.started;
    budget_leave(watch.run->budget, watch.outer);
}

#endif
