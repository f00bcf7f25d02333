/* Known units; see units.h. Multipliers such as k and % are left out on purpose. */
#include "formats/text/units.h"

#include <strings.h>

static const char *const units[][6] = {
    {"kg", "kgs", "kilogram", "kilograms", "kilo", "\u338f"},
    {"g", "gr", "gram", "grams"},
    {"mg"},
    {"t", "ton", "tons", "tonne", "tonnes", "\u30c8\u30f3"},
    {"lb", "lbs", "pound", "pounds"},
    {"oz", "ounce", "ounces"},
    {"l", "litre", "litres", "liter", "liters"},
    {"ml"},
    {"m\u00b3", "m3", "cbm"},
    {"mm"},
    {"cm"},
    {"ft"},
    {"bytes"},
    {"KB"},
    {"MB"},
    {"GB"},
    {"TB"},
    {"KiB"},
    {"MiB"},
    {"GiB"},
    {"TiB"},
    {"h", "hr", "hrs", "hour", "hours"},
    {"min", "mins", "minutes"},
    {"sec", "seconds"},
    {"days", "day"},
    {"pcs", "pc", "pieces", "\u500b"},
    {"$", "USD", "US$"},
    {"\u20ac", "EUR", "euro", "euros"},
    {"\u00a3", "GBP"},
    {"\u00a5", "JPY", "yen", "\uffe5", "\u5186", "\\"}, /* Shift_JIS has ¥ where ASCII has \ */
    {"\u20b9", "INR"},
    {"R$", "BRL"},
    {"CHF"},
    {"kr"},
    {"z\u0142", "PLN"},
};

const char *unit_find(struct text name) {
    for (size_t unit = 0; unit < COUNT_OF(units); unit++) {
        for (size_t i = 0; i < COUNT_OF(units[unit]) && units[unit][i]; i++) {
            const char *spelling = units[unit][i];
            if (strlen(spelling) == name.size && strncasecmp(spelling, name.start, name.size) == 0)
                return units[unit][0];
        }
    }
    return NULL;
}

const char *unit_in_brackets(struct text name) {
    const char *unit = unit_find(name);
    bool is_multiple = memmem(name.start, name.size, "00", 2) != NULL;
    return !unit && is_multiple ? "multiples of a unit" : unit;
}
