/* Whole requests, from bytes to bytes: reports, the packing as CSV, verdicts and refusals. */
#include <stdlib.h>

#include "formats/reading.h"
#include "task/task.h"

static const char van[] =
    "{\"name\":\"tue\\\"\",\"items\":[{\"id\":\"a\",\"profit\":10.5,\"weight\":0.1,\"quantity\":2},"
    "{\"id\":7,\"profit\":4,\"weight\":0.2,\"quantity\":2},{\"profit\":9,\"weight\":5}],"
    "\"knapsacks\":[{\"id\":\"van\",\"capacity\":0.3,\"quantity\":2}]}";

static struct task_reply run(enum task_kind kind, const char *body, const char *query) {
    struct test_request test;
    struct task_reply reply;
    test_request_init(&test, kind, body, query);
    task_run(&test.request, NULL, &reply);
    assert_int_equal(reply.body_size, strlen(reply.body));
    return reply;
}

static void assert_holds(const struct task_reply *reply, const char *part) {
    if (!strstr(reply->body, part)) fail_msg("no %s in %s", part, reply->body);
}

static void a_report_is_in_the_users_ids_and_units(void **state) {
    (void)state;
    struct task_reply reply = run(TASK_SOLVE, van, NULL);
    assert_int_equal(reply.status, 200);
    assert_string_equal(reply.content_type, "application/json");
    assert_true(reply.summary.optimal);
    assert_holds(&reply, "{\"status\":\"optimal\",\"stop_reason\":\"completed\",\"cause\":null,"
                         "\"upper_bound\":29,\"lower_bound\":29,\"gap\":0,");
    assert_holds(&reply, "\"instance\":{\"name\":\"tue\\\"\",\"items\":5,\"knapsacks\":2}");
    assert_holds(&reply, ",{\"id\":\"van\",\"capacity\":0.3,\"weight\":0.3,\"profit\":14.5,"
                         "\"items\":[\"a\",7]}],\"unpacked\":[2],\"cost\":0,\"knapsacks_used\":2},"
                         "\"warnings\":[]}\n");
    free(reply.body);
}

static void the_query_string_wins_over_the_body(void **state) {
    (void)state;
    struct task_reply reply =
        run(TASK_BOUNDS,
            "{\"weights\":[2,3],\"capacities\":[4],\"options\":{\"methods\":[\"linear\"],"
            "\"certificate\":true,\"time_limit\":1e9}}",
            "methods=surrogate&time_limit=60");
    assert_holds(&reply,
                 "\"bounds\":{\"surrogate\":{\"value\":3,\"at_least\":3,\"converged\":true");
    assert_holds(&reply, "\"certificate\":{\"multipliers\":[");
    assert_null(strstr(reply.body, "linear"));
    free(reply.body);
}

static void a_job_resolves_to_its_task(void **state) {
    (void)state;
    struct test_request test;
    struct task_reply reply = {0};
    enum task_kind kind = TASK_JOB;
    test_request_init(&test, TASK_JOB, van, NULL);
    assert_true(task_validate(&test.request, &kind, &reply));
    assert_int_equal(kind, TASK_BOUNDS);
    test_request_init(&test, TASK_JOB, van, "task=solve");
    assert_true(task_validate(&test.request, &kind, &reply));
    assert_int_equal(kind, TASK_SOLVE);

    test.request.limits.max_knapsacks = 1;
    assert_false(task_validate(&test.request, &kind, &reply));
    assert_string_equal(reply.content_type, "application/problem+json");
    assert_string_equal(
        reply.body,
        "{\"title\":\"Unprocessable "
        "Content\",\"status\":422,\"code\":\"limit_exceeded\",\"detail\":"
        "\"more than the limit of 1 knapsacks, copies counted (--max-knapsacks raises it)\","
        "\"pointer\":\"/knapsacks/0\"}\n");
    free(reply.body);
}

static void every_memory_limit_gives_a_report_or_names_the_flag(void **state) {
    (void)state;
    int refusals = 0;
    int reports = 0;
    for (size_t bytes = 1; bytes < 8 << 20; bytes += bytes / 2 + 1) {
        struct test_request test;
        struct task_reply reply;
        test_request_init(&test, TASK_SOLVE, van, NULL);
        test.request.limits.max_memory = bytes;
        task_run(&test.request, NULL, &reply);
        assert_holds(&reply, reply.status == 413 ? "--max-memory" : "\"packing\"");
        ++*(reply.status == 413 ? &refusals : &reports);
        free(reply.body);
    }
    assert_true(refusals > 0 && reports > 0);
}

static void assert_sheet(const char *body, const char *query, const char *expected) {
    struct test_request test;
    struct task_reply reply;
    test_request_init(&test, TASK_SOLVE, body, query);
    test.request.wants_csv = true;
    task_run(&test.request, NULL, &reply);
    assert_string_equal(reply.content_type, "text/csv; charset=utf-8");
    assert_string_equal(reply.body, expected);
    free(reply.body);
}

static void the_sheet_lists_every_copy(void **state) {
    (void)state;
    assert_sheet(van, NULL,
                 "item,knapsack,knapsack_copy,profit,weight\n"
                 "a,van,1,10.5,0.1\n7,van,1,4,0.2\na,van,2,10.5,0.1\n7,van,2,4,0.2\n2,,,9,5\n");
}

static void ids_stay_text_in_a_spreadsheet(void **state) {
    (void)state;
    assert_sheet("{\"knapsacks\":[{\"id\":\"@k\",\"capacity\":1}],\"items\":["
                 "{\"id\":\"=1+1\",\"weight\":1},{\"id\":\" -a,\\\"b\\\"\",\"weight\":2},"
                 "{\"id\":\"x;+1\",\"weight\":2},{\"id\":-5,\"weight\":2}]}",
                 NULL,
                 "item,knapsack,knapsack_copy,profit,weight\n'=1+1,'@k,1,1,1\n"
                 "\"' -a,\"\"b\"\"\",,,2,2\n\"x;'+1\",,,2,2\n-5,,,2,2\n");
}

static void the_sheet_keeps_the_warnings(void **state) {
    (void)state;
    assert_sheet("weight,colour\n1,red\n2,red\n", "format=csv&capacities=1",
                 "item,knapsack,knapsack_copy,profit,weight,warnings\n"
                 "0,0,1,1,1,\"line 1: ignored the column \"\"colour\"\"; any limit or rule in it "
                 "was not obeyed\"\n1,,,2,2,\n");
}

static struct task_reply verify(const char *instance, const char *report) {
    struct buffer body = {0};
    buffer_printf(&body, "{\"instance\":%s,\"report\":%s}", instance, report);
    struct task_reply reply = run(TASK_VERIFY, body.data, NULL);
    buffer_free(&body);
    return reply;
}

static void doubles_on_no_grid_are_answered_with_a_warning(void **state) {
    (void)state;
    static const char instance[] =
        "{\"profits\":[0.8444218515250481,757954.4029403025,4.2057158083084505e-9],"
        "\"weights\":[0.25891675029296335,511274.7213686085,4.0493413745041432e-9],"
        "\"capacities\":[511274.9]}";
    struct task_reply report = run(TASK_SOLVE, instance, "certificate");
    assert_holds(&report, "\"unpacked\":[0]");
    assert_holds(&report, "fit no integer grid");
    struct task_reply verdict = verify(instance, report.body);
    assert_holds(&verdict, "{\"valid\":true,");
    free(report.body);
    free(verdict.body);
}

#define LOADS(first) "\"packing\":{\"knapsacks\":[" first "]}"
#define GOOD LOADS("{\"id\":\"k\",\"items\":[\"b\"]}")
#define CERTIFIED(multipliers, value)                                                              \
    ",\"certificate\":{\"multipliers\":[" multipliers "],\"value\":" value "}"

static void a_verdict_says_what_is_proven_and_what_is_false(void **state) {
    (void)state;
    static const char instance[] =
        "{\"items\":[{\"id\":\"a\",\"weight\":2},{\"id\":\"b\",\"weight\":3}],"
        "\"knapsacks\":[{\"id\":\"k\",\"capacity\":3},{\"capacity\":1},{\"capacity\":1}]}";
    static const char *const cases[][3] = {
        {"{" GOOD ",\"extra\":1}",
         "\"valid\":true,\"packing_profit\":3,\"certificate_status\":\"absent\"", "no certificate"},
        {"{\"upper_bound\":3," GOOD CERTIFIED("2,3", "3") "}", "\"valid\":true",
         "\"upper_bound_certified\":true,\"optimality_certified\":true"},
        {"{\"status\":\"optimal\",\"upper_bound\":3," GOOD CERTIFIED("0,0", "5") "}",
         "\"certified_upper_bound\":5,\"upper_bound_certified\":false,\"optimality_certified\":"
         "false",
         "tree search, and was not checked"},
        {"{" GOOD CERTIFIED("0,0", "4.9999999999999999") "}", "\"valid\":false", "\"refuted\""},
        {"{" GOOD CERTIFIED("1.9999999999999999,3", "3") "}", "\"valid\":false", "\"refuted\""},
        {"{" LOADS("{\"id\":\"k\",\"items\":[\"b\",\"c\"]}") CERTIFIED("2,3", "3") "}",
         "\"optimality_certified\":false", "has no item \\\"c\\\""},
        {"{" LOADS("{\"id\":9,\"items\":[]},{\"id\":1,\"items\":[\"a\"]}") "}",
         "has no knapsack \\\"9\\\"", "(packing.knapsacks[1]) is over its capacity"},
        {"{" LOADS("{\"id\":\"k\",\"capacity\":4,\"items\":[]}") "}", "\"valid\":false",
         "capacity of 4"},
        {"{\"lower_bound\":4," GOOD "}", "\"valid\":false", "not the packing's profit, 3"},
        {"{\"lower_bound\":3,\"upper_bound\":4,\"gap\":0," GOOD "}", "\"valid\":false",
         "make it 0.25"},
        {"{\"lower_bound\":3,\"bounds\":{\"linear\":{\"value\":2}}," GOOD "}", "\"valid\":false",
         "linear bound 2"},
        {"{}", "\"missing_field\"", "\"pointer\":\"/report\""},
        {"{" LOADS("{\"id\":\"k\",\"items\":[true]}") "}", "\"wrong_type\"",
         "/report/packing/knapsacks/0/items/0"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct task_reply reply = verify(instance, cases[i][0]);
        assert_holds(&reply, cases[i][1]);
        assert_holds(&reply, cases[i][2]);
        free(reply.body);
    }
}

static void note_start(double time_limit, void *context) { *(double *)context = time_limit; }
static bool cancel_at_once(void *context) { return *(double *)context > 0; }

static void the_observer_learns_the_limit_and_can_cancel(void **state) {
    (void)state;
    struct buffer body = {0};
    buffer_add_text(&body, "{\"capacities\":[70001,50001,30001],\"weights\":[2");
    for (int i = 0; i < 20000; i++) buffer_printf(&body, ",%d", 2 * (i * 7919 % 9973 + 5000));
    buffer_add_text(&body, "]}");
    struct test_request test;
    struct task_reply reply;
    double time_limit = 0;
    test_request_init(&test, TASK_BOUNDS, body.data, "time_limit=90");
    task_run(&test.request, &(struct task_observer){cancel_at_once, note_start, NULL, &time_limit},
             &reply);
    assert_true(time_limit == 90);
    assert_int_equal(reply.summary.stop_reason, MKP_STOP_CANCELLED);
    assert_holds(&reply, "\"stop_reason\":\"cancelled\"");
    free(reply.body);
    buffer_free(&body);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_report_is_in_the_users_ids_and_units),
        cmocka_unit_test(the_query_string_wins_over_the_body),
        cmocka_unit_test(a_job_resolves_to_its_task),
        cmocka_unit_test(every_memory_limit_gives_a_report_or_names_the_flag),
        cmocka_unit_test(the_sheet_lists_every_copy),
        cmocka_unit_test(ids_stay_text_in_a_spreadsheet),
        cmocka_unit_test(the_sheet_keeps_the_warnings),
        cmocka_unit_test(doubles_on_no_grid_are_answered_with_a_warning),
        cmocka_unit_test(a_verdict_says_what_is_proven_and_what_is_false),
        cmocka_unit_test(the_observer_learns_the_limit_and_can_cancel),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
