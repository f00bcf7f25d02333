/* Labels of encodings; see charset.h. The labels are those of the WHATWG Encoding Standard
 * (https://encoding.spec.whatwg.org/), less spellings that differ only in hyphens and underscores.
 *
 * Files with many of them are really in a Windows code page that extends the encoding so named.
 * iconv's own Shift_JIS would also turn a backslash into a yen sign. Text called ASCII is tried as
 * UTF-8 first, since programs that do not look give that label to everything.
 */
#include "formats/request/charset.h"

#include <stdio.h>

static const struct {
    struct charset charset;
    const char *labels;
} charsets[] = {
    {{"UTF-8", NULL}, "unicode-1-1-utf-8 unicode20utf8 utf-8 x-unicode20utf8 utf-8-sig"},
    {{"IBM866", NULL}, "866 cp866 csibm866 ibm866"},
    {{"ISO-8859-2", NULL}, "csisolatin2 iso-ir-101 iso-8859-2 iso_8859-2:1987 l2 latin2"},
    {{"ISO-8859-3", NULL}, "csisolatin3 iso-ir-109 iso-8859-3 iso_8859-3:1988 l3 latin3"},
    {{"ISO-8859-4", NULL}, "csisolatin4 iso-ir-110 iso-8859-4 iso_8859-4:1988 l4 latin4"},
    {{"ISO-8859-5", NULL}, "csisolatincyrillic cyrillic iso-ir-144 iso-8859-5 iso_8859-5:1988"},
    {{"ISO-8859-6", NULL},
     "arabic asmo-708 csiso88596e csiso88596i csisolatinarabic ecma-114 iso-8859-6-e iso-8859-6-i "
     "iso-ir-127 iso-8859-6 iso_8859-6:1987"},
    {{"ISO-8859-7", NULL},
     "csisolatingreek ecma-118 elot_928 greek greek8 iso-ir-126 iso-8859-7 iso_8859-7:1987 "
     "sun_eu_greek"},
    {{"ISO-8859-8", NULL},
     "csiso88598e csisolatinhebrew hebrew iso-8859-8-e iso-ir-138 iso-8859-8 iso_8859-8:1988 "
     "visual"},
    {{"ISO-8859-8", NULL}, "csiso88598i iso-8859-8-i logical"},
    {{"ISO-8859-10", NULL}, "csisolatin6 iso-ir-157 iso-8859-10 l6 latin6"},
    {{"ISO-8859-13", NULL}, "iso-8859-13"},
    {{"ISO-8859-14", NULL}, "iso-8859-14"},
    {{"ISO-8859-15", NULL}, "csisolatin9 iso-8859-15 l9"},
    {{"ISO-8859-16", NULL}, "iso-8859-16"},
    {{"KOI8-R", NULL}, "cskoi8r koi koi8 koi8-r"},
    {{"KOI8-RU", NULL}, "koi8-ru"},
    {{"KOI8-U", NULL}, "koi8-u"},
    {{"MACINTOSH", NULL}, "csmacintosh mac macintosh x-mac-roman"},
    {{"CP874", NULL}, "dos-874 iso-8859-11 tis-620 windows-874"},
    {{"WINDOWS-1250", NULL}, "cp1250 windows-1250 x-cp1250"},
    {{"WINDOWS-1251", NULL}, "cp1251 windows-1251 x-cp1251"},
    {{"UTF-8", "WINDOWS-1252"}, "ansi_x3.4-1968 ascii us-ascii"},
    {{"WINDOWS-1252", NULL},
     "cp1252 cp819 csisolatin1 ibm819 iso-ir-100 iso-8859-1 iso_8859-1:1987 l1 latin1 windows-1252 "
     "x-cp1252"},
    {{"WINDOWS-1253", NULL}, "cp1253 windows-1253 x-cp1253"},
    {{"WINDOWS-1254", NULL},
     "cp1254 csisolatin5 iso-ir-148 iso-8859-9 iso_8859-9:1989 l5 latin5 windows-1254 x-cp1254"},
    {{"WINDOWS-1255", NULL}, "cp1255 windows-1255 x-cp1255"},
    {{"WINDOWS-1256", NULL}, "cp1256 windows-1256 x-cp1256"},
    {{"WINDOWS-1257", NULL}, "cp1257 windows-1257 x-cp1257"},
    {{"WINDOWS-1258", NULL}, "cp1258 windows-1258 x-cp1258"},
    {{"MAC-CYRILLIC", NULL}, "x-mac-cyrillic x-mac-ukrainian"},
    {{"GBK", "GB18030"}, "chinese csgb2312 csiso58gb231280 gb2312 gb_2312-80 gbk iso-ir-58 x-gbk"},
    {{"GB18030", "GBK"}, "gb18030"},
    {{"BIG5-HKSCS", "BIG5"}, "big5-hkscs"},
    {{"BIG5", "BIG5-HKSCS"}, "big5 cn-big5 csbig5 x-x-big5"},
    {{"EUC-JP", "EUC-JP-MS"}, "cseucpkdfmtjapanese euc-jp x-euc-jp"},
    {{"ISO-2022-JP", NULL}, "csiso2022jp iso-2022-jp"},
    {{"CP932", NULL}, "csshiftjis ms932 ms_kanji shift-jis sjis windows-31j x-sjis"},
    {{"CP949", NULL},
     "cseuckr csksc56011987 euc-kr iso-ir-149 korean ks_c_5601-1987 ks_c_5601-1989 ksc5601 "
     "windows-949"},
    {{"UTF-16BE", NULL}, "unicodefffe utf-16be"},
    {{"UTF-16LE", NULL}, "csunicode iso-10646-ucs-2 ucs-2 unicode unicodefeff utf-16 utf-16le"},
};

struct charset charset_of_label(struct text label, char spare[CHARSET_NAME_SIZE]) {
    struct text kept = text_cut(label, CHARSET_NAME_SIZE - 1);
    (void)snprintf(spare, CHARSET_NAME_SIZE, "%.*s", (int)kept.size, kept.start);
    for (size_t i = 0; i < COUNT_OF(charsets); i++)
        for (struct text known, rest = text_of(charsets[i].labels);
             text_next_field(&rest, " ", &known);)
            if (name_matches(known, spare)) return charsets[i].charset;
    return (struct charset){spare, NULL};
}
