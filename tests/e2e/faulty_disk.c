/* For LD_PRELOAD. While the file that FAULTY_DISK names begins with "stall", a sync waits, and
 * while it begins with "fail", a sync fails. Each appends a dot to the file, to show that it came.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <stdlib.h>
#include <sys/syscall.h>
#include <unistd.h>

static char fault(bool marks) {
    const char *path = getenv("FAULTY_DISK");
    int file = path ? open(path, O_RDWR | O_APPEND | O_CLOEXEC) : -1;
    char letter = '\0';
    if (file < 0) return letter;
    if (read(file, &letter, 1) == 1 && marks && write(file, ".", 1) != 1) abort();
    close(file);
    return letter;
}

static int sync_file(long call, int file) {
    char letter = fault(true);
    for (; letter == 's'; letter = fault(false)) usleep(10000);
    if (letter != 'f') return (int)syscall(call, file);
    errno = EIO;
    return -1;
}

int fsync(int fd) { return sync_file(SYS_fsync, fd); }

int fdatasync(int fildes) { return sync_file(SYS_fdatasync, fildes); }
