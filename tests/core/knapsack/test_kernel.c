/* Every kernel that this processor can run does exactly what the scalar loop does. */
#include "knapsack/kernel.h"
#include "samples.h"

#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>

#include <cmocka.h>

enum { BLOCKS = 12, CELLS = BLOCKS * KERNEL_BLOCK, PASSES = 3000 };

/* The same cells at both widths. */
struct rows {
    _Alignas(KERNEL_ALIGNMENT) uint32_t narrow_best[CELLS], narrow_taken[CELLS];
    _Alignas(KERNEL_ALIGNMENT) uint64_t broad_best[CELLS], broad_taken[CELLS];
};

struct pass {
    int64_t first, end, weight;
    uint64_t narrow_value, broad_value;
    int place;
};

static void scalar_pass(struct rows *rows, struct pass pass) {
    for (int64_t cell = pass.end - 1; cell >= pass.first; cell--) {
        uint32_t narrow = rows->narrow_best[cell - pass.weight] + (uint32_t)pass.narrow_value;
        if (narrow > rows->narrow_best[cell]) {
            rows->narrow_best[cell] = narrow;
            rows->narrow_taken[cell] |= UINT32_C(1) << pass.place % 32;
        }
        uint64_t broad = rows->broad_best[cell - pass.weight] + pass.broad_value;
        if (broad > rows->broad_best[cell]) {
            rows->broad_best[cell] = broad;
            rows->broad_taken[cell] |= UINT64_C(1) << pass.place;
        }
    }
}

/* Small numbers make ties; large ones wrap narrow cells and reach the limit of broad ones. */
static struct pass draw(uint64_t *seed, bool small, struct rows *rows) {
    int64_t narrow_top = small ? 3 : UINT32_MAX, broad_top = small ? 3 : INT64_MAX / 2;
    for (int cell = 0; cell < CELLS; cell++) {
        rows->narrow_best[cell] = (uint32_t)sample_between(seed, 0, narrow_top);
        rows->broad_best[cell] = (uint64_t)sample_between(seed, 0, broad_top);
        rows->broad_taken[cell] = *seed;
        rows->narrow_taken[cell] = (uint32_t)(*seed >> 20U);
    }
    int64_t first_block = sample_between(seed, 1, BLOCKS);
    struct pass pass = {.first = KERNEL_BLOCK * first_block};
    pass.end = KERNEL_BLOCK * sample_between(seed, first_block, BLOCKS);
    pass.weight = sample_between(seed, 1, pass.first);
    pass.narrow_value = (uint64_t)sample_between(seed, 1, narrow_top);
    pass.broad_value = (uint64_t)sample_between(seed, 1, broad_top);
    pass.place = (int)sample_between(seed, 0, 63);
    return pass;
}

static void kernels_match_the_scalar_loop(void **state) {
    (void)state;
    struct kernel kernels[KERNEL_KINDS];
    int count = kernels_available(kernels);
    assert_string_equal(kernels[0].name, "portable");
    uint64_t seed = 1;
    for (int round = 0; round < PASSES; round++) {
        struct rows start;
        struct pass pass = draw(&seed, round % 2, &start);
        struct rows expected = start;
        scalar_pass(&expected, pass);
        for (int i = 0; i < count; i++) {
            struct rows rows = start;
            kernels[i].narrow(rows.narrow_best, rows.narrow_taken, pass.first, pass.end,
                              pass.weight, pass.narrow_value, UINT64_C(1) << pass.place % 32);
            kernels[i].broad(rows.broad_best, rows.broad_taken, pass.first, pass.end, pass.weight,
                             pass.broad_value, UINT64_C(1) << pass.place);
            assert_memory_equal(&rows, &expected, sizeof rows);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test(kernels_match_the_scalar_loop)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
