/* JSON as people and programs write it, against its clean twin. */
#include "formats/reading.h"

static const char clean[] = "0:10/1000 1:0.3/12 | 0:100";

static void both_forms_mix_freely(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"{\"profits\":[10,0.3],\"weights\":[1000,12],\"capacities\":[100]}", .outcome = clean},
        {"{\"items\":[{\"profit\":10,\"weight\":1000},{\"profit\":0.3,\"weight\":12}],"
         "\"capacities\":[100]}",
         .outcome = clean},
        {"{\"profits\":[10,0.3],\"weights\":[1000,12],\"knapsacks\":[{\"capacity\":100,\"meta\":[1]"
         "}],\"meta\":{}}",
         .outcome = clean},
        {"{\"items\":[{\"id\":\"pump\",\"weight\":4,\"quantity\":3},{\"id\":7,\"weight\":0}],"
         "\"knapsacks\":[{\"id\":\"van\",\"capacity\":9,\"quantity\":2}]}",
         .outcome = "pump:4/4x3 7:0/0 | van:9x2"},
        {"{\"weights\":[],\"capacities\":[]}", .outcome = "|"},
        {"{\"profits\":[-5],\"weights\":[9007199254740992],\"capacities\":[0]}",
         .outcome = "0:-5/9007199254740992 | 0:0"});
}

static void untidy_json_reads_as_its_clean_twin(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"\ufeff{\"profits\":[10,0.3],\r\n\"weights\":[1000,12],\"capacities\":[100]}\r\n",
         .outcome = clean},
        {"{\"profits\":[\"10\",\" 0.30 \"],\"weights\":[1e3,12.0],\"capacities\":[\"1E2\"]}",
         .outcome = clean},
        {"{\"Values\":[10,0.30000000000000004],\"WEIGHTS\":[1000,11.999999999999998],"
         "\"Capacities\":[100]}",
         .outcome = clean, .says = "floating-point noise"},
        {"{\"items\":[{\"Value\":10,\"Weight\":1000},{\"value\":0.3,\"weight\":12}],\"capacities\":"
         "[100]}",
         .outcome = clean},
        {"// plan\n{\"profits\":[10,0.3,], /* \"a\" */ \"weights\":[1000,12], # "
         "b\n\"capacities\":[100],}",
         .outcome = clean},
        {"{\"items\":[{\"id\":\"a//b,]\",\"weight\":1},],\"capacities\":[1]}",
         .outcome = "a//b,]:1/1 | 0:1"});
}

static void a_refusal_names_the_place(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL, {"", .outcome = "empty_body"},
        {"{\"weights\":[1,\n 2 3]}", .outcome = "invalid_json at 2:4"},
        {"/* é */ {\"weights\":[1,,]}", .outcome = "invalid_json at 1:23"},
        {"{\"weights\":[01]}", .outcome = "invalid_json at 1:13"},
        {"{\"weights\":[1,2],\"name\":x}", .outcome = "invalid_json at 1:25"},
        {"{\"profits\":null,\"weights\":[1]}", .outcome = "wrong_type at /profits"},
        {"{\"items\":[{\"value\":1e16,\"weight\":1}]}",
         .outcome = "number_too_large at /items/0/value"},
        {"{\"weights\":[NaN]}", .outcome = "invalid_json at 1:15", .says = "finite"},
        {"id,weight\na,1", .outcome = "invalid_json at 1:2", .says = "format option"},
        {"{\"weights\":[1],\"weights\":[2]}", .outcome = "duplicate_key at 1:24"},
        {"{\"profits\":[1],\"values\":[2]}", .outcome = "duplicate_key at /values"},
        {"{\"wieghts\":[1]}", .outcome = "unknown_field at /wieghts",
         .says = "nearest known one is \"weights\""},
        {"{\"items\":[{\"weight\":1,\"a/b\":2}]}", .outcome = "unknown_field at /items/0/a~1b",
         .says = "meta"},
        {"{\"weights\":[1]}", .outcome = "missing_field", .says = "capacities"},
        {"{\"items\":[{\"weight\":1},{\"weight\":1,\"profit\":2}]}",
         .outcome = "missing_field at /items/0"},
        {"{\"items\":[],\"weights\":[]}", .outcome = "conflicting_fields at /weights"},
        {"{\"profits\":[1],\"weights\":[1,2]}", .outcome = "length_mismatch at /weights"},
        {"{\"weights\":[1,-2]}", .outcome = "negative_number at /weights/1"},
        {"{\"weights\":[1],\"capacities\":[-0.5]}", .outcome = "negative_number at /capacities/0"},
        {"{\"weights\":[null]}", .outcome = "wrong_type at /weights/0"},
        {"{\"weights\":[\"1,200\"]}", .outcome = "invalid_number at /weights/0"},
        {"{\"weights\":[9007199254740993]}", .outcome = "number_too_large at /weights/0"},
        {"{\"weights\":[123456789012345678901234567890]}",
         .outcome = "number_too_large at /weights/0"},
        {"{\"items\":[{\"weight\":9e15,\"quantity\":1000}]}",
         .outcome = "total_too_large at /items/0"},
        {"{\"items\":[{\"weight\":1,\"quantity\":1.5}]}",
         .outcome = "invalid_number at /items/0/quantity"},
        {"{\"items\":[{\"weight\":1,\"quantity\":1000001}]}",
         .outcome = "limit_exceeded at /items/0", .says = "--max-items"},
        {"{\"items\":[{\"id\":\"7\",\"weight\":1},{\"id\":7,\"weight\":1}]}",
         .outcome = "duplicate_id at /items/1/id"},
        {"{\"items\":[{\"id\":1,\"weight\":1},{\"weight\":1}]}",
         .outcome = "duplicate_id at /items/1", .says = "by default"});
}

static void options_are_checked(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"{\"options\":{\"time_limt\":1}}", .outcome = "unknown_option at /options/time_limt",
         .says = "\"time_limit\""},
        {"{\"options\":{\"time_limit\":-1}}", .outcome = "invalid_option at /options/time_limit"},
        {"{\"options\":{\"time_limit\":3601}}", .outcome = "limit_exceeded at /options/time_limit",
         .says = "--max-time-limit"},
        {"{\"options\":{\"methods\":[\"linear\",\"best\"]}}",
         .outcome = "invalid_option at /options/methods/1"},
        {"{\"options\":{\"format\":\"csv\"}}", .outcome = "invalid_option at /options/format",
         .says = "query string"},
        {"{}", .outcome = "invalid_option at ?tolerance", .query = "tolerance=0"},
        {"{}", .outcome = "invalid_option at ?certificate", .query = "certificate=maybe"},
        {"{}", .outcome = "invalid_option at ?gap_limit", .query = "gap_limit=0&gap_limit=1",
         .says = "twice"},
        {"{\"weights\":[],\"capacities\":[]}", .outcome = "|", .query = "decimal=comma",
         .says = "ignored"});
}

static void capacities_come_from_an_option(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"{\"weights\":[]}", .outcome = "| 0:100 1:80.5x3", .query = "capacities=100, 3x80.5,"},
        {"{\"weights\":[],\"capacities\":[1]}", .outcome = "| 0:7", .query = "capacities=7",
         .says = "replaces"},
        {"{\"weights\":[]}", .outcome = "| 0:50 1:100", .query = "capacities=[50,100]"},
        {"{\"weights\":[]}", .outcome = "| 0:3x100", .query = "capacities=100x3",
         .says = "count comes first"},
        {"{\"weights\":[]}", .outcome = "| 0:1 1:200", .query = "capacities=1,200",
         .says = "two knapsacks"},
        {"{\"weights\":[]}", .outcome = "ambiguous_input at ?capacities",
         .query = "capacities=1,000"},
        {"{\"weights\":[]}", .outcome = "invalid_option at ?capacities",
         .query = "capacities=10kg"},
        {"{\"weights\":[]}", .outcome = "invalid_option at ?capacities",
         .query = "capacities=1,5;2,5"},
        {"{\"weights\":[]}", .outcome = "negative_number at ?capacities",
         .query = "capacities=-1"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(both_forms_mix_freely),
        cmocka_unit_test(untidy_json_reads_as_its_clean_twin),
        cmocka_unit_test(a_refusal_names_the_place),
        cmocka_unit_test(options_are_checked),
        cmocka_unit_test(capacities_come_from_an_option),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
