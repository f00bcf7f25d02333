/* Tables that need more than the usual names, and a header above plain rows. */
#include "formats/reading.h"

static const char clean[] = "a:10/5 b:13/7 | 0:11";
static const char one[] = "capacities=11";

static void a_header_has_any_white_space(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"Item;Value\u00a0(EUR);Weight\u202fin\u2003kg\na;10;5\nb;13;7\nMax\u3000weight\n11\n",
         .outcome = clean},
        {"\u200eItem,\"Unit\nvalue\",\"Ge\u00adwicht\r\n(kg)\"\na,10,5\nb,13,7\n", .outcome = clean,
         .query = one},
        {"Item,Value,Dry\u00a0heft\na,10,5\nb,13,7\n", .outcome = clean,
         .query = "capacities=11&weight_column=dry heft"},
        {"Item,Value,Weight\u00a0(kg)\na,10,5\nCapacity\u00a0(t)\n1\n",
         .outcome = "ambiguous_input at 3:1"});
}

static void further_names_are_tried_where_the_usual_ones_fail(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"Gegenstand;NUTZWERT;Gewicht\na;10;5\nb;13;7\n\nLKW;KAPAZITÄT\nx;11\n",
         .outcome = "a:10/5 b:13/7 | x:11"},
        {"Item,Value,Weight\na,10,5\nb,13,7\nKapazita\u0308t\n11\n", .outcome = clean},
        {"Товар;Ценность;Вес\na;10;5\nb;13;7\n", .outcome = clean, .query = one},
        {"product_id,product_width_mm,profit\na,5,10\nb,7,13\n", .outcome = clean, .query = one,
         .says = "\"product_width_mm\" was read as the weight"},
        {"Name;Bestellte Anzahl;Gewicht (brutto) in g;Nutzwert je Gerät\na;2;5;10\n",
         .outcome = "a:10/5x2 | 0:11", .query = one, .says = "as the quantity"},
        {"Item,Value,Weight\na,10,5\nb,13,7\n\nBin,Size\nx,11\n", .outcome = "a:10/5 b:13/7 | x:11",
         .says = "as the capacity"},
        {"Item,Weight,Value/weight\na,5,2\n", .outcome = "ambiguous_input at 1:3", .query = one},
        {"Item,Weight,Value per kg\na,5,2\n", .outcome = "ambiguous_input at 1:3", .query = one},
        {"Item,Weight,Total value\na,5,2\n", .outcome = "ambiguous_input at 1:3", .query = one});
}

static void further_names_never_change_a_table_that_needs_none(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"Item,Price,Nutzwert,Weight,Stückzahl\na,10,1,5,2\nb,13,1,7,2\n", .outcome = clean,
         .query = one,
         .says = "\"Nutzwert\", \"Stückzahl\"; any limit or rule in them was not obeyed"},
        {"Item,Priority,Weight\na,high,5\n", .outcome = "a:5/5 | 0:11", .query = one,
         .says = "not obeyed"},
        {"Item,Value,Weight\na,10,5\nb,13,7\n\nLorry,Capacity\nx,11\n", .outcome = clean,
         .says = "\"Lorry\""});
}

static void repeated_ids_are_made_distinct(void **state) {
    (void)state;
    ASSERT_READINGS("text/csv",
                    {"id,weight\na,1\na,2\na,3\nbin,capacity\nx,4\nx,5\n",
                     .outcome = "a:1/1 a (line 3):2/2 a (line 4):3/3 | x:4 x (line 7):5",
                     .says = "made distinct"},
                    {"id,weight\na,1\na,2\na (line 3),3\n",
                     .outcome = "a:1/1 a (line 3):2/2 a (line 3) (line 4):3/3 | 0:11", .query = one,
                     .says = "made distinct"});
}

static void a_row_of_units_is_compared_and_left_out(void **state) {
    (void)state;
    ASSERT_READINGS("text/csv",
                    {"Item,Value,Weight\n,USD,lb\na,10,5\nb,13,7\nCapacity\n(lbs)\n11\n",
                     .outcome = clean, .says = "line 6 was taken"},
                    {"Item,Value,Weight\nUnits,points,stone\na,10,5\nb,13,7\n", .outcome = clean,
                     .query = one, .says = "units"},
                    {"Item,Value,Weight\n,,in kg\na,10,5\nb,13,7\n", .outcome = clean, .query = one,
                     .says = "units"},
                    {"Item,Value,Weight\n,$,kg\na,10,5\n\nCapacity (t)\n1\n",
                     .outcome = "ambiguous_input at 5:1"},
                    {"Item,Value,Weight\na,n/a,n/a\nb,13,7\n", .outcome = "invalid_number at 2:2",
                     .query = one},
                    {"Item,Value,Weight\na,10,5\n,$,kg\nb,13,7\n",
                     .outcome = "invalid_number at 3:2", .query = one});
}

static void knapsacks_may_be_on_a_line_or_beside_the_items(void **state) {
    (void)state;
    ASSERT_READINGS("text/csv",
                    {"Capacity: 11\nItem,Value,Weight\na,10,5\nb,13,7\n", .outcome = clean,
                     .says = "line 1 was read as 1 knapsack"},
                    {"Item,Value,Weight\na,10,5\nb,13,7\n\nMax weight,11,\n", .outcome = clean,
                     .says = "line 5 was read"},
                    {"Item,Value,Weight\ncap,10,5\nCapacities,7,8\n",
                     .outcome = "cap:10/5 | 0:7 1:8", .says = "2 knapsacks"},
                    {"Item,Value,Weight,Capacity\na,10,5,11\nb,13,7,\n", .outcome = clean},
                    {"Item,Value,Weight,,Bin,Capacity,Count\na,10,5,,x,7,2\n,,,,y,8,1\n",
                     .outcome = "a:10/5 | x:7x2 y:8"},
                    {"Bin,Capacity,,Item,Value,Weight\nx,7,,a,10,5\n,,,b,13,7\n",
                     .outcome = "a:10/5 b:13/7 | x:7"},
                    {"Item,Weight,,Capacity,Count\na,5,,7,2\nb,1,,,\nc,?,,,\n",
                     .outcome = "invalid_number at 4:2"},
                    {"Item,Value,Weight,Capacity\na,10,5,11\nb,13,7,11\n",
                     .outcome = "missing_field at ?capacities"});
}

static void spaces_and_markdown_make_tables_too(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/plain",
        {"Item  Value  Weight (kg)\na     10     5\nb     13     7\n\nCapacity\n11\n",
         .outcome = clean},
        {"id weight\n\"big saw\" 5\n\nbin capacity\nx 11\n", .outcome = "big saw:5/5 | x:11"},
        {"a 10 5\nb 13 7\n", .outcome = clean,
         .query = "capacities=11&id_column=1&profit_column=2&weight_column=3"},
        {"Weight\n1 200\n3\n", .outcome = "0:1200/1200 1:3/3 | 0:11",
         .query = "capacities=11&weight_column=1"},
        {"id value weight note\na 10 5 x\n13 7 9\n", .outcome = "invalid_csv at 3:1", .query = one},
        {"| Item | Value | Weight |\n|---|--:|--:|\n| a | 10 | 5 |\n| b | 13 | 7 |\n",
         .outcome = clean, .query = one},
        {"# profit,weight\n2,9\n1,2\n3,4\n", .outcome = "0:2/9 1:1/2 2:3/4 | 0:11", .query = one});
}

static void an_unknown_header_is_named_as_one(void **state) {
    (void)state;
    ASSERT_READINGS("text/csv",
                    {"Item,Value,Weight\na,10,5\n\nFleet\nLorry,Holds\nx,11\n",
                     .outcome = "missing_field at 5:1", .says = "second table"},
                    {"Item,Value,Weight\na,10,5\nLorry,Holds\nx,11\n",
                     .outcome = "missing_field at 3:1", .says = "capacity_column"},
                    {"Item,Value,Weight\na,10,5\nb,13,7\n\nPrepared by,Ann\n", .outcome = clean,
                     .query = one, .says = "line 5 holds only text"});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_header_has_any_white_space),
        cmocka_unit_test(further_names_are_tried_where_the_usual_ones_fail),
        cmocka_unit_test(further_names_never_change_a_table_that_needs_none),
        cmocka_unit_test(repeated_ids_are_made_distinct),
        cmocka_unit_test(a_row_of_units_is_compared_and_left_out),
        cmocka_unit_test(knapsacks_may_be_on_a_line_or_beside_the_items),
        cmocka_unit_test(spaces_and_markdown_make_tables_too),
        cmocka_unit_test(an_unknown_header_is_named_as_one),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
