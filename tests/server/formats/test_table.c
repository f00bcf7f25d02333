/* Tables as spreadsheets save them and people type them, against their clean twin. */
#include "formats/reading.h"

static const char clean[] = "pump:1250.5/48 hose:30/1030 | 0:100 1:80";
static const char knapsacks[] = "capacities=100,80";

static void any_delimiter_and_line_end(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n", .outcome = clean, .query = knapsacks},
        {"id;profit;weight\r\npump;1250,5;48\r\nhose;30;1030", .outcome = clean,
         .query = knapsacks},
        {"id\tprofit\tweight\rpump\t1250.5\t48\rhose\t30\t1030\r", .outcome = clean,
         .query = knapsacks},
        {"sep=|\nid|profit|weight\npump|1250.5|48\nhose|30|1030\n", .outcome = clean,
         .query = knapsacks},
        {"\"id\", \"profit\" ,weight\n \"pump\" ,\"1250.5\", 48 ,\nhose,30,1030,\n",
         .outcome = clean, .query = knapsacks},
        {"id,weight\n12\" pipe,1\n\"a \"\"b\"\", c\",2\n",
         .outcome = "12\" pipe:1/1 a \"b\", c:2/2 | 0:100 1:80", .query = knapsacks},
        {"weight\n1,5\n2\n", .outcome = "0:1.5/1.5 1:2/2 | 0:100 1:80", .query = knapsacks});
}

static void usual_headers_in_any_order(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"Weight (kg),ITEM NAME,Value [€]\n48,pump,1250.5\n1030,hose,30\n", .outcome = clean,
         .query = knapsacks},
        {"# sku,unit_profit_usd,Weight in kg\npump,1250.5,48\nhose,30,1030\n", .outcome = clean,
         .query = knapsacks},
        {"Artikel;Wert;Gewicht, kg\npump;1250,5;48\nhose;30;1030\n", .outcome = clean,
         .query = knapsacks},
        {"Load plan, May\n\nWeights\n,,\nid,profit,weight\n\npump,1250.5,48\n,,\nhose,30,1030\n\n",
         .outcome = clean, .query = knapsacks},
        {"name,price,size\npump,1250.5,48\nhose,30,1030\n", .outcome = clean, .query = knapsacks,
         .says = "\"price\" was read as the profit"},
        {"Qty,weight\n3,2\n", .outcome = "0:2/2x3 | 0:100 1:80", .query = knapsacks});
}

static void columns_named_by_option(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"Ref,Net,Gross (kg)\npump,1250.5,48\nhose,30,1030\n", .outcome = clean,
         .query = "capacities=100,80&id_column=ref&profit_column=Net&weight_column=gross"},
        {"a,b,c\npump,1250.5,48\nhose,30,1030\n", .outcome = clean,
         .query = "capacities=100,80&id_column=1&profit_column=2&weight_column=3"},
        {"pump,1250.5,48\nhose,30,1030\n", .outcome = clean,
         .query = "capacities=100,80&id_column=1&profit_column=2&weight_column=3"},
        {"id,weight,profit\npump,1250.5,48\nhose,30,1030\n", .outcome = clean,
         .query = "capacities=100,80&profit_column=weight&weight_column=profit"},
        {"name,year,weight\na,1999,2\na,2001,3\n", .outcome = "0:2/2 1:3/3 | 0:100 1:80",
         .query = "capacities=100,80&profit_column=none&id_column=none",
         .says = "\"name\", \"year\""},
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n", .outcome = "missing_field at 1:1",
         .query = "capacities=100,80&profit_column=net", .says = "no column \"net\""},
        {"pump,1250.5,48\nhose,30,1030\n", .outcome = "missing_field at 1:1", .query = knapsacks,
         .says = "no header"},
        {"id,Marge,weight\npump,1250.5,48\nhose,30,1030\n", .outcome = "ambiguous_input at 1:2",
         .query = knapsacks, .says = "profit_column"},
        {"weight (kg),weight (lb)\n1,2\n", .outcome = "ambiguous_input at 1:2", .query = knapsacks,
         .says = "weight_column"});
}

static void numbers_as_spreadsheets_show_them(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"id,profit,weight\npump,\"$1,250.50\",48 kg\nhose,$30,\"1,030 kg\"\n", .outcome = clean,
         .query = knapsacks},
        {"id;profit;weight\npump;1.250,50 €;48\nhose;30 €;1.030\n", .outcome = clean,
         .query = knapsacks},
        {"id;profit;weight\npump;1\u202f250,5;4,8E+01\nhose;30;1\u00a0030\n", .outcome = clean,
         .query = knapsacks},
        {"id,profit,weight\npump,1'250.5,４８\nhose,+30,1 030\n", .outcome = clean,
         .query = knapsacks},
        {"id,profit,weight\na,(5),1\nb,−2,\"1,23,456.0\"\nc,-$3,0.125\n",
         .outcome = "a:-5/1 b:-2/123456 c:-3/0.125 | 0:100 1:80", .query = knapsacks},
        {"id,profit,weight\na,1,5k\n", .outcome = "invalid_number at 2:3", .query = knapsacks},
        {"id,profit,weight\na,10%,5\n", .outcome = "invalid_number at 2:2", .query = knapsacks},
        {"id,profit,weight\na,1,1.2.2024\n", .outcome = "invalid_number at 2:3",
         .query = knapsacks},
        {"id,profit,weight\na,1,12 34\n", .outcome = "invalid_number at 2:3", .query = knapsacks},
        {"id,profit,weight\na,1,2 kg\nb,1,500 g\n", .outcome = "ambiguous_input at 3:3",
         .query = knapsacks, .says = "not converted"},
        {"weight (kg)\n500\n\ncapacity (t)\n2\n", .outcome = "ambiguous_input at 4:1",
         .says = "not converted"});
}

static void two_readings_are_never_chosen_between_in_silence(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"id;weight\na;1.250\n", .outcome = "ambiguous_input at 2:2", .query = knapsacks,
         .says = "1.25 or 1250"},
        {"id;weight\na;1,250\n", .outcome = "ambiguous_input at 2:2", .query = knapsacks,
         .says = "1250 or 1.25"},
        {"id,weight\na,1.250\nb,2.5\nc,\"2,5\"\n", .outcome = "ambiguous_input at 2:2",
         .query = knapsacks},
        {"id;weight\n1.5;1.250\n", .outcome = "ambiguous_input at 2:2", .query = knapsacks},
        {"id;weight\na;1.250\n", .outcome = "a:1250/1250 | 0:100 1:80",
         .query = "capacities=100,80&decimal=comma"},
        {"id;weight\na;1.25\n", .outcome = "invalid_number at 2:2",
         .query = "capacities=100,80&decimal=comma"},
        {"id;weight\na;1.250\nb;0,5\n", .outcome = "a:1250/1250 b:0.5/0.5 | 0:100 1:80",
         .query = knapsacks},
        {"id,weight\na,1.250\n", .outcome = "a:1.25/1.25 | 0:100 1:80", .query = knapsacks},
        {"id,weight\na,\"1,250\"\n", .outcome = "a:1250/1250 | 0:100 1:80", .query = knapsacks,
         .says = "read as 1250"},
        {"id\tweight\na\t1.250\n", .outcome = "a:1.25/1.25 | 0:100 1:80", .query = knapsacks,
         .says = "read as 1.25"});
}

static void a_second_table_gives_the_knapsacks(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n\nTrucks\ntruck,Capacity "
         "(kg),count\nvan,100,2\n",
         .outcome = "pump:1250.5/48 hose:30/1030 | van:100x2"},
        {"capacity\n100\n80\nid,profit,weight\npump,1250.5,48\nhose,30,1030\n", .outcome = clean},
        {"id;profit;weight\npump;1250,5;48\nhose;30;1030\n;;\nmax weight;;\n100;;\n80;;\n",
         .outcome = clean},
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\ncapacity\n5\n", .outcome = clean,
         .query = knapsacks, .says = "replaces"},
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n",
         .outcome = "missing_field at ?capacities"},
        {"id,profit,weight\na,1,2\ncapacities,100,80\n", .outcome = "ambiguous_input at 3:1",
         .query = knapsacks},
        {"id,weight\na,2\n\nbox,size\nvan,5\n", .outcome = "ambiguous_input at 4:1",
         .query = knapsacks},
        {"weight (1000 kg)\n2\ncapacity (kg)\n2000\n", .outcome = "ambiguous_input at 3:1"},
        {"weight,profit,capacity\n1,2,3\n", .outcome = "missing_field at ?capacities"},
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n\nweight,profit\n1,2\n",
         .outcome = "ambiguous_input at 5:1", .query = knapsacks, .says = "second table"});
}

static void a_totals_row_never_passes_in_silence(void **state) {
    (void)state;
    ASSERT_READINGS("text/csv",
                    {"id,profit,weight\npump,1250.5,48\nhose,30,1030\nTotal,1280.5,1078\n",
                     .outcome = clean, .query = knapsacks, .says = "line 4 holds the totals"},
                    {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n\nTotal weight,,\"1,078\"\n",
                     .outcome = clean, .query = knapsacks, .says = "line 5 holds the totals"},
                    {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n,1280.5,1078\n",
                     .outcome = clean, .query = knapsacks, .says = "line 4 holds the totals"},
                    {"id,profit,weight\npump,1250.5,48\nSubtotal,1250.5,48\nhose,30,1030\nSubtotal,"
                     "30,1030\nTotal,1280.5,1078\n",
                     .outcome = clean, .query = knapsacks, .says = "line 6 holds the totals"},
                    {"id,weight,qty\na,2,3\nb,1,1\n合計,7,4\n",
                     .outcome = "a:2/2x3 b:1/1 | 0:100 1:80", .query = knapsacks, .says = "totals"},
                    {"id,profit,weight\npump,1250.5,48\nhose,30,1030\nTOTAL:,5,5\n",
                     .outcome = "ambiguous_input at 4:1", .query = knapsacks},
                    {"id,profit,weight\nTotal Recall,1,2\n",
                     .outcome = "Total Recall:1/2 | 0:100 1:80", .query = knapsacks,
                     .says = "kept"},
                    {"weight\n1\n2\n3\n", .outcome = "0:1/1 1:2/2 2:3/3 | 0:100 1:80",
                     .query = knapsacks, .says = "line 4 equals the sum"});
}

static void nothing_is_left_out_in_silence(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {",id,profit,weight,colour\n0,pump,1250.5,48,red\n1,hose,30,1030,\n", .outcome = clean,
         .query = knapsacks, .says = "columns number 1, \"colour\""},
        {"Capacity,500\nid,profit,weight\npump,1250.5,48\nhose,30,1030\n", .outcome = clean,
         .query = knapsacks, .says = "line 1 is above the header"},
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\n\nPrinted in May,,\n", .outcome = clean,
         .query = knapsacks, .says = "line 5 holds only text"},
        {"id,profit,weight\npump,1250.5,48\n# spare\nhose,30,1030\n", .outcome = clean,
         .query = knapsacks, .says = "line 3 holds only text"},
        {"id,profit,weight\npump,1250.5,48\nid,profit,weight\nhose,30,1030\n", .outcome = clean,
         .query = knapsacks, .says = "repeats the header"},
        {"id,profit,weight\n\"a,1,2\nb\",3,4\n", .outcome = "a,1,2\nb:3/4 | 0:100 1:80",
         .query = knapsacks, .says = "lines 2 to 3"},
        {"id,profit,weight\n", .outcome = "| 0:100 1:80", .query = knapsacks, .says = "no items"},
        {"id,profit,weight\npump,,48\n", .outcome = "missing_field at 2:2", .query = knapsacks},
        {"id,profit,weight\npump,,\nhose,30,1030\n", .outcome = "missing_field at 2:3",
         .query = knapsacks},
        {"id,profit,weight\npump,1250.5,48\nhose,30,1030\nvalve,,\n",
         .outcome = "missing_field at 4:3", .query = knapsacks},
        {"id,profit,weight\npump,1\n", .outcome = "missing_field at 2:3", .query = knapsacks},
        {"id,profit,weight\n\"a\nb\",1,2\n,1,5\n", .outcome = "invalid_id at 4:1",
         .query = knapsacks},
        {"weight,qty\n1,\n", .outcome = "missing_field at 2:2", .query = knapsacks},
        {"id,profit,weight\npump,1,250.5,48\n", .outcome = "invalid_csv at 2:4",
         .query = knapsacks},
        {"id,profit,weight,note\npump,1,250.5,48,\n", .outcome = "invalid_csv at 2:5",
         .query = knapsacks},
        {"id,profit,weight\npump,1,2\n\"hose,3,4\n", .outcome = "invalid_csv at 3:1",
         .query = knapsacks, .says = "quote"},

        {"id,profit,weightpump,1250.5,48", .outcome = "missing_field at 1:1", .query = knapsacks,
         .says = "--data-binary"});
}

static void endless_notes_are_refused(void **state) {
    (void)state;
    struct buffer text = {0};
    buffer_add_text(&text, "id,weight\n");
    for (int i = 0; i < 250000; i++) buffer_add_text(&text, "#\n");
    assert_reading("text/csv",
                   (struct reading){text.data, .outcome = "limit_exceeded at 250000:1"});
    buffer_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(any_delimiter_and_line_end),
        cmocka_unit_test(usual_headers_in_any_order),
        cmocka_unit_test(columns_named_by_option),
        cmocka_unit_test(numbers_as_spreadsheets_show_them),
        cmocka_unit_test(two_readings_are_never_chosen_between_in_silence),
        cmocka_unit_test(a_second_table_gives_the_knapsacks),
        cmocka_unit_test(a_totals_row_never_passes_in_silence),
        cmocka_unit_test(nothing_is_left_out_in_silence),
        cmocka_unit_test(endless_notes_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
