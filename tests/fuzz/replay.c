/* Puts each seed, and every prefix of it, through its reader without libFuzzer. A seed's folder
 * names the reader, and its own name starts with "refused" if that is what must happen to it. */
#include <libgen.h>
#include <stdio.h>
#include <stdlib.h>

#include "cli/console.h"
#include "readers.h"

static bool replay(char *path) {
    struct buffer storage = {0};
    struct source source;
    if (!console_read(path, SIZE_MAX, &storage, &source)) return false;
    struct text name = text_of(basename(path));
    const char *reader = basename(dirname(path));
    bool expected = check_reader(reader, source.bytes) != text_take_prefix(&name, "refused");
    if (!expected) fprintf(stderr, "%s: the wrong outcome for %s\n", reader, name.start);
    for (size_t size = 0; size < source.bytes.size; size++)
        check_reader(reader, (struct text){source.bytes.start, size});
    buffer_free(&storage);
    return expected;
}

int main(int argc, char **argv) {
    int failures = 0;
    for (int i = 1; i < argc; i++) failures += !replay(argv[i]);
    printf("replayed %d seeds, %d failed\n", argc - 1, failures);
    return argc > 1 && failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
