#include "runtime/remarks.h"

#include "runtime/log.h"

#include <stdarg.h>
#include <stdio.h>

bool remark_fault(struct remarks *remarks, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(remarks->fault, sizeof remarks->fault, format, arguments);
    va_end(arguments);
    return false;
}

static void clear(struct remarks *remarks) {
    notes_free(&remarks->warnings);
    *remarks = (struct remarks){0};
}

static json_t *detail(const char *text) {
    return json_pack("{so}", "detail", printable_text(text));
}

void remarks_log(struct remarks *remarks) {
    for (const char *warning = NULL; (warning = notes_next(&remarks->warnings, warning));)
        log_event(LEVEL_WARNING, "doubtful_setting", detail(warning));
    if (*remarks->fault) log_event(LEVEL_ERROR, "reload_failed", detail(remarks->fault));
    clear(remarks);
}

void remarks_complain(struct remarks *remarks) {
    if (*remarks->fault) complain("%s", remarks->fault);
    for (const char *warning = NULL; (warning = notes_next(&remarks->warnings, warning));)
        complain("warning: %s", warning);
    clear(remarks);
}
