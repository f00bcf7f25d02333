/* The rules of a job's life that no single daemon can be made to show from outside: what becomes
 * of an attempt that has lost its lease, and of a report that is worse than the stored one. */
#include <setjmp.h>
#include <stdarg.h>
#include <stddef.h>
#include <stdint.h>

#include <cmocka.h>

#include "jobs/lifecycle.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

struct fixture {
    char folder[32];
    struct store *store;
    char id[IDENTIFIER_SIZE];
};

static int set_up(void **state) {
    static struct fixture fixture;
    fixture = (struct fixture){.folder = "/tmp/mkpd-test-XXXXXX"};
    assert_non_null(mkdtemp(fixture.folder));
    fixture.store =
        sqlite_store_open(&(struct settings){.state_dir = fixture.folder, .max_stored = 1 << 30});
    assert_non_null(fixture.store);

    struct job job = {0};
    struct buffer parcel = {.data = "request", .size = 7};
    assert_int_equal(lifecycle_submit(fixture.store, TASK_SOLVE, &parcel, NULL, &job, NULL),
                     STORE_OK);
    memcpy(fixture.id, job.id, sizeof fixture.id);
    *state = &fixture;
    return 0;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

static int tear_down(void **state) {
    struct fixture *fixture = *state;
    fixture->store->operations->close(fixture->store);
    return nftw(fixture->folder, remove_entry, 2, FTW_DEPTH);
}

static struct attempt start(struct store *store) {
    struct attempt attempt;
    assert_int_equal(lifecycle_start(store, &attempt), STORE_OK);
    assert_string_equal(attempt.lease.parcel.data, "request");
    buffer_free(&attempt.lease.parcel);
    return attempt;
}

/* An attempt whose node has been given up for dead, but has not noticed. */
static struct attempt start_and_lapse(struct store *store) {
    struct attempt attempt = start(store);
    store->operations->release(store, &attempt.lease, LEASE_DROP);
    return attempt;
}

static enum store_result tell(struct store *store, struct attempt *attempt, enum attempt_end end,
                              char *text, double gap) {
    struct attempt_news news = {end, {.data = text, .size = strlen(text)}, gap};
    struct job job = {0};
    enum store_result result = lifecycle_advance(store, attempt, &news, &job);
    job_clear(&job);
    return result;
}

static void assert_stored(const struct fixture *fixture, enum job_state state, const char *text) {
    struct job job = {0};
    struct buffer report = {0};
    assert_int_equal(fixture->store->operations->read(fixture->store, fixture->id, &job, &report),
                     STORE_OK);
    assert_int_equal(job.state, state);
    assert_string_equal(report.size > 0 ? report.data : "", text);
    job_clear(&job);
    buffer_free(&report);
}

static void a_late_attempt_changes_nothing(void **state) {
    struct fixture *fixture = *state;
    struct store *store = fixture->store;
    struct attempt late = start_and_lapse(store), current = start(store);
    assert_int_equal(tell(store, &late, ATTEMPT_COMPLETED, "late", 0), STORE_ABSENT);
    assert_stored(fixture, JOB_RUNNING, "");
    assert_int_equal(tell(store, &current, ATTEMPT_COMPLETED, "current", 0.5), STORE_OK);
    assert_int_equal(tell(store, &late, ATTEMPT_COMPLETED, "late", 0), STORE_ABSENT);
    assert_int_equal(tell(store, &current, ATTEMPT_CRASHED, "again", 0), STORE_ABSENT);
    assert_stored(fixture, JOB_FINISHED, "current");
    lifecycle_release(store, &current);
}

static void a_new_attempt_keeps_the_earlier_report_until_it_has_a_better(void **state) {
    struct fixture *fixture = *state;
    struct store *store = fixture->store;
    struct attempt attempt = start(store);
    tell(store, &attempt, ATTEMPT_CRASHED, "{\"first\":1,\"packing\":{}}", 0.1);
    lifecycle_release(store, &attempt);
    attempt = start(store);
    tell(store, &attempt, ATTEMPT_CONTINUES, "worse", 0.2);
    assert_stored(fixture, JOB_RUNNING, "{\"first\":1,\"packing\":{}}");
    tell(store, &attempt, ATTEMPT_CANCELLED, "better", 0.05);
    assert_stored(fixture, JOB_CANCELLED, "better");
    lifecycle_release(store, &attempt);
}

static void a_cancel_outlives_the_node_that_was_to_act_on_it(void **state) {
    struct fixture *fixture = *state;
    struct attempt attempt = start_and_lapse(fixture->store);
    struct job job = {0};
    assert_int_equal(lifecycle_cancel(fixture->store, fixture->id, &job), STORE_OK);
    assert_int_equal(job.state, JOB_RUNNING);
    assert_int_equal(lifecycle_start(fixture->store, &attempt), STORE_ABSENT);
    assert_stored(fixture, JOB_CANCELLED, "");
}

static void an_update_from_a_stale_read_is_refused(void **state) {
    struct fixture *fixture = *state;
    struct store *store = fixture->store;
    struct job stale = {0};
    assert_int_equal(store->operations->read(store, fixture->id, &stale, NULL), STORE_OK);
    start_and_lapse(store);
    assert_int_equal(store->operations->update(store, &stale, NULL), STORE_CONFLICT);
    assert_stored(fixture, JOB_RUNNING, "");
}

/* Past the 1,000,000,000 bytes that SQLite takes in one value. It is never touched, so it is free.
 */
static struct buffer huge_text(void) {
    struct buffer text = {.size = 1000000001};
    text.data = mmap(NULL, text.size + 1, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(text.data, MAP_FAILED);
    return text;
}

static void a_report_that_can_never_be_stored_fails_the_job_with_its_last_report(void **state) {
    struct fixture *fixture = *state;
    struct store *store = fixture->store;
    struct attempt attempt = start(store);
    tell(store, &attempt, ATTEMPT_CONTINUES, "small", 0.5);
    struct attempt_news news = {ATTEMPT_CONTINUES, huge_text(), 0};
    struct job job = {0};
    assert_int_equal(lifecycle_advance(store, &attempt, &news, &job), STORE_OK);
    assert_stored(fixture, JOB_RUNNING, "small");
    news.end = ATTEMPT_COMPLETED;
    assert_int_equal(lifecycle_advance(store, &attempt, &news, &job), STORE_OK);
    assert_stored(fixture, JOB_FAILED, "small");
    assert_non_null(strstr(job.error.data, "\"report_too_large\""));
    job_clear(&job);
    munmap(news.text.data, news.text.size + 1);
    lifecycle_release(store, &attempt);
}

static void a_request_that_can_never_be_stored_is_refused_as_such(void **state) {
    struct store *store = ((struct fixture *)*state)->store;
    struct buffer parcel = huge_text();
    struct job job = {0};
    assert_int_equal(lifecycle_submit(store, TASK_SOLVE, &parcel, NULL, &job, NULL),
                     STORE_TOO_LARGE);
    munmap(parcel.data, parcel.size + 1);
}

#define TEST(name) cmocka_unit_test_setup_teardown(name, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {
        TEST(a_late_attempt_changes_nothing),
        TEST(a_new_attempt_keeps_the_earlier_report_until_it_has_a_better),
        TEST(a_cancel_outlives_the_node_that_was_to_act_on_it),
        TEST(an_update_from_a_stale_read_is_refused),
        TEST(a_report_that_can_never_be_stored_fails_the_job_with_its_last_report),
        TEST(a_request_that_can_never_be_stored_is_refused_as_such),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
