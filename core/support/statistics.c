#include "support/statistics.h"

#include "support/clock.h"

void statistics_clock(struct statistics *statistics) {
    double now = clock_seconds();
    statistics->of[statistics->current].seconds += now - statistics->since;
    statistics->since = now;
}

void statistics_view(const struct statistics *statistics, struct statistics_view *view) {
#define NAME(upper, name) #name,
    static const char *const names[] = {TECHNIQUES(NAME)};
#undef NAME
    mkp_counter *counter = view->counters;
#define SHOW(name) *counter++ = (mkp_counter){#name, statistics->count.name};
    COUNTERS(SHOW)
#undef SHOW
    struct statistics until_now = *statistics;
    statistics_clock(&until_now);
    for (enum technique technique = 0; technique < TECHNIQUE_COUNT; technique++) {
        const struct tally *tally = &until_now.of[technique];
        view->techniques[technique] = (mkp_technique){
            .name = names[technique],
            .seconds = tally->seconds,
            .calls = tally->calls,
            .packings = tally->packings,
            .bounds = tally->bounds,
            .found_lower_bound = tally->packings > 0 && technique == statistics->packed_last,
            .found_upper_bound = tally->bounds > 0 && technique == statistics->bounded_last};
    }
}
