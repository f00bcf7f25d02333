/* Why no packing exists; see cause.h. */
#include "formats/output/cause.h"

void cause_write(const struct input *input, const mkp_cause *cause, struct buffer *out) {
    const char *needed = NUMBER_TEXT(cause->needed);
    const char *available = NUMBER_TEXT(cause->available);
    char spare[NUMBER_TEXT_SIZE];
    switch (cause->kind) {
    case MKP_CAUSE_FITS_NOWHERE:
        buffer_printf(out, "the item \"%s\" must be packed, but fits in no knapsack",
                      input_id(input, ENTRY_ITEM, cause->index, spare));
        break;
    case MKP_CAUSE_WEIGHT:
        buffer_printf(out,
                      "the items that must be packed weigh at least %s, but the knapsacks hold "
                      "only %s",
                      needed, available);
        break;
    case MKP_CAUSE_RESOURCE:
        buffer_printf(out,
                      "the items that must be packed use at least %s of \"%s\", but the limits add "
                      "up to only %s",
                      needed, rules_resource_name(&input->rules, cause->index), available);
        break;
    case MKP_CAUSE_ITEM_COUNT:
        buffer_printf(out, "%s of the items must be packed, but the knapsacks take only %s", needed,
                      available);
        break;
    case MKP_CAUSE_CLASS_COUNT:
        buffer_printf(out, "%s of the classes must be packed, but the knapsacks take only %s",
                      needed, available);
        break;
    }
}
