/* Reads the process's own entries in /proc. */
#include "runtime/usage.h"

#include <dirent.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

struct memory_use memory_in_use(void) {
    char pages[64] = "";
    FILE *file = fopen("/proc/self/statm", "re");
    if (file) {
        if (!fgets(pages, sizeof pages, file)) pages[0] = '\0';
        fclose(file);
    }
    size_t page_size = (size_t)sysconf(_SC_PAGESIZE);
    char *rest;
    size_t mapped = strtoul(pages, &rest, 10);
    return (struct memory_use){mapped * page_size, strtoul(rest, NULL, 10) * page_size};
}

size_t descriptors_in_use(void) {
    DIR *directory = opendir("/proc/self/fd");
    if (!directory) return 0;
    size_t count = 0;
    for (const struct dirent *entry; (entry = readdir(directory));) count += *entry->d_name != '.';
    closedir(directory);
    return count - 1; /* the directory's own */
}
