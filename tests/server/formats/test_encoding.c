/* The same text in every encoding, for each reader. */
#include "formats/reading.h"

#include <stdio.h>

static void assert_encoded(const char *text, const char *charset, const char *content_type,
                           struct reading reading) {
    struct buffer bytes = encoded(text, charset);
    reading.body = bytes.data;
    reading.size = bytes.size;
    assert_reading(content_type, reading);
    buffer_free(&bytes);
}

static const char *const twins[][2] = {
    {"{\"items\":[{\"id\":\"café €\",\"weight\":2}],\r\n\"capacities\":[3]}", "café €:2/2 | 0:3"},
    {"id;weight\r\ncafé €;2\r\ncapacity\r\n3\r\n", "café €:2/2 | 0:3"},
    {"1\r\n1\r\n3\r\n2 2\r\n", "0:2/2 | 0:3"}};

static void unicode_is_recognised_marked_or_not(void **state) {
    (void)state;
    static const char *const charsets[] = {"UTF-8", "UTF-16LE", "UTF-16BE"};
    for (size_t twin = 0; twin < COUNT_OF(twins); twin++) {
        struct buffer marked = {0};
        buffer_printf(&marked, "\ufeff%s", twins[twin][0]);
        struct reading reading = {.outcome = twins[twin][1]};
        for (size_t i = 0; i < COUNT_OF(charsets); i++) {
            assert_encoded(twins[twin][0], charsets[i], "text/plain", reading);
            assert_encoded(marked.data, charsets[i], "text/plain; charset=latin1", reading);
        }
        assert_encoded(marked.data, "UTF-32LE", "text/plain", reading);
        buffer_free(&marked);
    }
}

static void windows_1252_is_assumed_aloud(void **state) {
    (void)state;
    for (size_t twin = 0; twin < 2; twin++) {
        struct reading reading = {.outcome = twins[twin][1]};
        assert_encoded(twins[twin][0], "CP1252", "text/plain; charset=\"ISO-8859-1\"", reading);
        reading.says = "Windows-1252";
        assert_encoded(twins[twin][0], "CP1252", "text/plain", reading);
    }
}

static void shift_jis_needs_its_name(void **state) {
    (void)state;
    static const char table[] = "品名,価値,重量（kg）\n表ソ,120円,3\n\n容量\n5\n";
    struct reading reading = {.outcome = "表ソ:120/3 | 0:5"};
    assert_encoded(table, "CP932", "text/csv; charset=Shift_JIS", reading);
    reading.query = "charset=sjis";
    assert_encoded(table, "CP932", "text/csv; charset=utf-8", reading);
    assert_encoded("品名,重さ\n表,3\n", "CP932", "text/csv",
                   (struct reading){.outcome = "invalid_encoding at 1:6", .says = "charset"});
    assert_encoded("品名\n表\n", "CP932", "text/csv",
                   (struct reading){.outcome = "missing_field at 1:1", .says = "charset"});
}

/* Each name has a letter that iconv's encoding of that label lacks, or the label is new to it. */
static void a_label_means_what_it_does_to_a_browser(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"euc-kr", "CP949", "똠방"},       {"ks_c_5601-1987", "CP949", "똠방"},
        {"gb2312", "GBK", "喆€"},          {"gbk", "GB18030", "𠀀"},
        {"big5", "BIG5-HKSCS", "嘅"},      {"euc-jp", "EUC-JP-MS", "①"},
        {"x-sjis", "CP932", "①"},          {"latin5", "CP1254", "ğ€"},
        {"tis-620", "CP874", "ก€"},        {"l1", "CP1252", "€"},
        {"us-ascii", "CP1252", "é"},       {"us-ascii", "UTF-8", "é"},
        {"x-cp1251", "CP1251", "я"},       {"koi8", "KOI8-R", "ё"},
        {"x-mac-roman", "MACINTOSH", "é"}, {"iso-8859-8-i", "ISO-8859-8", "א"},
        {"ISO_8859-15", "LATIN-9", "€"},   {"ibm850", "IBM850", "é"}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        char table[64], type[64], outcome[64];
        snprintf(table, sizeof table, "id,weight\n%s,2\ncapacity\n3\n", cases[i][2]);
        snprintf(type, sizeof type, "text/csv; charset=%s", cases[i][0]);
        snprintf(outcome, sizeof outcome, "%s:2/2 | 0:3", cases[i][2]);
        assert_encoded(table, cases[i][1], type, (struct reading){.outcome = outcome});
    }
}

static void what_is_not_text_is_named(void **state) {
    (void)state;
    ASSERT_READINGS(
        "text/csv",
        {"id,weight\né,1\nx\xff,2\n", .outcome = "invalid_encoding at 3:2", .says = "0xFF"},
        {"caf\xe9", .outcome = "invalid_encoding at 1:4", .query = "charset=utf-8"},
        {"weight", .outcome = "invalid_encoding", .query = "charset=klingon"},
        {"PK\3\4", .outcome = "invalid_encoding", .says = ".xlsx"},
        {"id,weight\na\0b,1", .outcome = "invalid_encoding at 2:2", .size = 15});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(unicode_is_recognised_marked_or_not),
        cmocka_unit_test(windows_1252_is_assumed_aloud),
        cmocka_unit_test(shift_jis_needs_its_name),
        cmocka_unit_test(a_label_means_what_it_does_to_a_browser),
        cmocka_unit_test(what_is_not_text_is_named),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
