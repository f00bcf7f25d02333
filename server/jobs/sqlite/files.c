/* Only their owner may read the directory and the files. Trouble is shown to anyone who asks for
 * /readyz, so it names a file without its directory. */
#include "jobs/sqlite/files.h"

#include "runtime/log.h"

#include <errno.h>
#include <fcntl.h>
#include <pwd.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <unistd.h>

enum { RESERVED_BYTES = 64 << 20 };

static const char *absolute_variable(const char *name) {
    const char *value = getenv(name);
    return value && *value == '/' ? value : NULL;
}

static void choose_directory(const char *given, struct buffer *path) {
    const char *systemd = absolute_variable("STATE_DIRECTORY");
    const char *xdg = absolute_variable("XDG_STATE_HOME");
    const char *home = absolute_variable("HOME");
    if (given) {
        buffer_add_text(path, given);
    } else if (systemd) {
        buffer_add(path, systemd, strcspn(systemd, ":"));
    } else if (xdg) {
        buffer_printf(path, "%s/mkpd", xdg);
    } else {
        const struct passwd *user = home ? NULL : getpwuid(getuid());
        buffer_printf(path, "%s/.local/state/mkpd", home ? home : user ? user->pw_dir : "");
    }
}

static bool make_directories(char *path) {
    for (char *slash = path; (slash = strchr(slash + 1, '/'));) {
        *slash = '\0';
        mkdir(path, S_IRWXU); /* a failure that matters shows at the last step */
        *slash = '/';
    }
    return mkdir(path, S_IRWXU) == 0 || errno == EEXIST;
}

static char *state_directory(const char *given) {
    struct buffer path = {0};
    choose_directory(given, &path);
    char *absolute = !path.failed && make_directories(path.data) ? realpath(path.data, NULL) : NULL;
    if (!absolute)
        complain("cannot make the state directory %s: %s (--state-dir chooses another)",
                 path.failed ? "" : path.data, strerror(errno));
    buffer_free(&path);
    return absolute;
}

static bool name_file(struct buffer *path, const char *directory, const char *name) {
    buffer_printf(path, "%s/%s", directory, name);
    return !path->failed || complain("out of memory");
}

bool files_find(struct files *files, const char *directory) {
    char *absolute = state_directory(directory);
    bool found = absolute && name_file(&files->database.path, absolute, "jobs.db") &&
                 name_file(&files->log.path, absolute, "jobs.db-wal") &&
                 name_file(&files->log_index.path, absolute, "jobs.db-shm") &&
                 name_file(&files->leases, absolute, "jobs.leases");
    free(absolute);
    return found;
}

static void note_place(struct held_file *file) {
    struct stat status;
    if (stat(file->path.data, &status) != 0) return;
    file->device = status.st_dev;
    file->inode = status.st_ino;
}

void files_note_places(struct files *files) {
    note_place(&files->database);
    note_place(&files->log);
    note_place(&files->log_index);
}

static bool is_in_place(const struct held_file *file, char *trouble) {
    struct stat status;
    if (file->inode == 0) return true;
    bool exists = stat(file->path.data, &status) == 0;
    if (exists && status.st_dev == file->device && status.st_ino == file->inode) return true;
    snprintf(trouble, STORE_TROUBLE_SIZE,
             "%s is no longer in the state directory (%s); put it back, or restart the daemon",
             strrchr(file->path.data, '/') + 1, exists ? "another file is" : strerror(errno));
    return false;
}

bool files_are_in_place(const struct files *files, char trouble[STORE_TROUBLE_SIZE]) {
    return is_in_place(&files->database, trouble) && is_in_place(&files->log, trouble) &&
           is_in_place(&files->log_index, trouble);
}

/* A request is written twice, to the log and then to the database. On a disk filled to the brim no
 * job could finish or even be deleted, so new jobs leave some of it free. */
bool files_have_room(const struct files *files, size_t size) {
    struct statvfs disk;
    if (statvfs(files->database.path.data, &disk) != 0 || disk.f_blocks == 0) return true;
    uint64_t reserve = (uint64_t)disk.f_blocks * disk.f_frsize / 3;
    if (reserve > RESERVED_BYTES) reserve = RESERVED_BYTES;
    return (uint64_t)disk.f_bavail * disk.f_frsize >= 2 * size + reserve;
}

int files_open_leases(const struct files *files, char trouble[STORE_TROUBLE_SIZE]) {
    int file = open(files->leases.data, O_RDWR | O_CREAT | O_CLOEXEC, S_IRUSR | S_IWUSR);
    if (file < 0)
        snprintf(trouble, STORE_TROUBLE_SIZE, "cannot open jobs.leases, so no job can run: %s",
                 strerror(errno));
    return file;
}

void files_free(struct files *files) {
    buffer_free(&files->database.path);
    buffer_free(&files->log.path);
    buffer_free(&files->log_index.path);
    buffer_free(&files->leases);
}
