/* JSON in other words than the API's, and keyed by name. */
#include "formats/reading.h"

static void maps_are_matched_by_key(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"{\"values\":{\"a\":1,\"b\":2},\"weights\":{\"b\":4,\"a\":3},\"capacities\":{\"x\":9}}",
         .outcome = "b:2/4 a:1/3 | x:9"},
        {"{\"items\":{\"a\":{\"weight\":3,\"qty\":2}},\"knapsacks\":{\"x\":{\"capacity\":9}}}",
         .outcome = "a:3/3x2 | x:9"},
        {"{\"items\":[\"a\",\"b\"],\"weights\":{\"a\":3,\"b\":4},\"bins\":{\"x\":9}}",
         .outcome = "a:3/3 b:4/4 | x:9", .says = "read as each"},
        {"{\"name\":{\"0\":\"saw\"},\"weight\":{\"0\":3},\"capacity\":9}",
         .outcome = "saw:3/3 | 0:9"},
        {"{\"values\":{\"a\":1,\"c\":2},\"weights\":{\"a\":3,\"b\":4}}",
         .outcome = "length_mismatch at /values/c"},
        {"{\"values\":{\"a\":1},\"weights\":{\"a\":3,\"b\":4}}",
         .outcome = "length_mismatch at /weights/b"},
        {"{\"values\":[1],\"weights\":{\"a\":3}}", .outcome = "wrong_type at /values"},
        {"{\"items\":[\"z\"],\"weights\":{\"a\":3}}", .outcome = "missing_field at /items/0"},
        {"{\"weights\":{\"a/b\":-3}}", .outcome = "negative_number at /weights/a~1b"});
}

static void keys_take_the_words_of_a_header(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"{\"products\":[{\"Name\":\"a\",\"Wert\":1,\"weight_kg\":2,\"count\":3}],\"trucks\":[{"
         "\"truck\":\"x\",\"maxWeight\":9}]}",
         .outcome = "a:1/2x3 | x:9"},
        {"{\"items\":[{\"price\":1,\"cost\":2}],\"bins\":[{\"size\":9}]}", .outcome = "0:1/2 | 0:9",
         .says = "\"cost\" was read as the weight"},
        {"{\"names\":[\"a\",\"a\"],\"item_weights\":[1,2],\"bin_capacities\":[9],\"num_items\":2}",
         .outcome = "a:1/1 a (index 1):2/2 | 0:9", .says = "made distinct"},
        {"{\"name\":[\"a\"],\"weights\":[1],\"capacities\":[9]}", .outcome = "a:1/1 | 0:9"},
        {"{\"weights\":[1],\"bin_capacity\":9,\"num_bins\":3}", .outcome = "0:1/1 | 0:9x3"},
        {"{\"weights\":[1],\"all_bins\":[4,5],\"bin_capacity\":9}", .outcome = "0:1/1 | 4:9 5:9",
         .says = "read as ids"},
        {"{\"items\":[1,2],\"knapsack\":{\"capacity\":9}}", .outcome = "0:1/1 1:2/2 | 0:9",
         .says = "read as each"},
        {"{\"items\":[{\"name\":\"a\",\"id\":7,\"weight\":1}],\"capacity\":9}",
         .outcome = "7:1/1 | 0:9", .says = "ignored the field \"name\""},
        {"{\"comment\":\"hello\",\"weights\":[1],\"capacity\":9}", .outcome = "0:1/1 | 0:9",
         .says = "ignored the field"},
        {"[{\"id\":\"a\",\"weight\":1}]", .outcome = "a:1/1 | 0:9", .query = "capacities=9"},
        {"{\"weights\":[1],\"capacities\":[9,9],\"num_bins\":1}",
         .outcome = "length_mismatch at /num_bins"},
        {"{\"weights_kg\":[1],\"capacity_t\":9}", .outcome = "ambiguous_input at /capacity_t"},
        {"{\"items\":[{\"weight\":1,\"mass\":2}]}", .outcome = "duplicate_key at /items/0/mass"});
}

static void what_could_be_a_constraint_is_refused(void **state) {
    (void)state;
    ASSERT_READINGS(
        NULL,
        {"{\"items\":[{\"weight\":1,\"mandatory\":1}]}",
         .outcome = "unknown_field at /items/0/mandatory", .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"only_in\":1}]}",
         .outcome = "unknown_field at /items/0/only_in", .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"consumes\":1}]}",
         .outcome = "unknown_field at /items/0/consumes", .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"category\":1}]}",
         .outcome = "unknown_field at /items/0/category", .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"depends_on\":1}]}",
         .outcome = "unknown_field at /items/0/depends_on", .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"volume\":1}]}", .outcome = "unknown_field at /items/0/volume",
         .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"cost\":1}]}", .outcome = "unknown_field at /items/0/cost",
         .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"bin\":1}]}", .outcome = "unknown_field at /items/0/bin",
         .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"max_weight\":1}]}",
         .outcome = "unknown_field at /items/0/max_weight", .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"min_weight\":1}]}",
         .outcome = "unknown_field at /items/0/min_weight", .says = "not obeyed"},
        {"{\"items\":[{\"weight\":1,\"note\":1}]}", .outcome = "unknown_field at /items/0/note",
         .says = "not obeyed"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"constraints\":1}]}",
         .outcome = "unknown_field at /bins/0/constraints"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"limit\":1}]}",
         .outcome = "unknown_field at /bins/0/limit"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"min_items\":1}]}",
         .outcome = "unknown_field at /bins/0/min_items"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"max_colours\":1}]}",
         .outcome = "unknown_field at /bins/0/max_colours"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"fee\":1}]}",
         .outcome = "unknown_field at /bins/0/fee"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"volume\":1}]}",
         .outcome = "unknown_field at /bins/0/volume"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"value\":1}]}",
         .outcome = "unknown_field at /bins/0/value"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"items\":1}]}",
         .outcome = "unknown_field at /bins/0/items"},
        {"{\"weights\":[],\"bins\":[{\"capacity\":1,\"item_count\":1}]}",
         .outcome = "unknown_field at /bins/0/item_count"},
        {"{\"weights\":[],\"bins\":[{\"cost\":1}]}", .outcome = "missing_field at /bins/0"},
        {"{\"weights\":[1],\"bin_costs\":[1]}", .outcome = "unknown_field at /bin_costs"},
        {"{\"weights\":[1],\"pack_all\":true}", .outcome = "unknown_field at /pack_all",
         .says = "under \"options\""},
        {"{\"options\":{\"balance\":true}}", .outcome = "unknown_option at /options/balance"},
        {"{\"items\":[{\"weight\":{\"van\":1}}],\"capacities\":[1]}",
         .outcome = "invalid_id at /items/0/weight/van"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(maps_are_matched_by_key),
        cmocka_unit_test(keys_take_the_words_of_a_header),
        cmocka_unit_test(what_could_be_a_constraint_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
