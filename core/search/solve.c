#include "search/solve.h"

#include "bounds/bounds.h"

void solve_to_optimality(struct run *run) { bounds_compute(run); }
