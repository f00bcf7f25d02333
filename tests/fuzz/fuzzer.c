/* libFuzzer's entry, for the reader that the READER variable names. */
#include <stdint.h>
#include <stdlib.h>

#include "readers.h"

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
    const char *reader = getenv("READER");
    check_reader(reader ? reader : "json", (struct text){(const char *)bytes, size});
    return 0;
}
