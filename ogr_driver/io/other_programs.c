#include "io/other_programs.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdint.h>
#include <sys/stat.h>
#include <unistd.h>

/// The sum of `measure` over a file, or over the files in a folder.
static uint64_t sum_over(const char *path, uint64_t (*measure)(const char *file, const struct stat *status))
{
    struct stat status;
    if (stat(path, &status) != 0)
        return 0;
    if (!S_ISDIR(status.st_mode))
        return measure(path, &status);
    uint64_t sum = 0;
    char **names = VSIReadDir(path);
    for (char **name = names; name && *name; name++) {
        char *file = CPLStrdup(CPLFormFilename(path, *name, NULL));
        if (stat(file, &status) == 0 && S_ISREG(status.st_mode))
            sum += measure(file, &status);
        CPLFree(file);
    }
    CSLDestroy(names);
    return sum;
}

/// Linux refuses a lease for reading while a file is open for writing. Where it gives none, as on another
/// user's file, SQLite's locks still show a transaction or a write-ahead log.
static uint64_t has_writer(const char *path, const struct stat *status)
{
    int file = S_ISREG(status->st_mode) ? open(path, O_RDONLY | O_CLOEXEC | O_NONBLOCK) : -1;
    if (file < 0)
        return 0;
    fcntl(file, F_SETSIG, SIGURG); // A broken lease raises a signal, and this one is ignored by default.
    bool is_leased = fcntl(file, F_SETLEASE, F_RDLCK) == 0, is_refused = !is_leased && errno == EAGAIN;
    struct flock lock = {.l_type = F_WRLCK};
    bool is_locked = !is_leased && fcntl(file, F_OFD_GETLK, &lock) == 0 && lock.l_type != F_UNLCK;
    close(file);
    return is_refused || is_locked;
}

bool file_is_open_for_writing(const char *path)
{
    return sum_over(path, has_writer) > 0;
}

static uint64_t state_of(const char *path, const struct stat *status)
{
    (void)path;
    const uint64_t odd = 0x9E3779B97F4A7C15U;
    uint64_t changed = (uint64_t)status->st_mtim.tv_sec * odd + (uint64_t)status->st_mtim.tv_nsec;
    return (changed * odd + (uint64_t)status->st_size) * odd + status->st_ino;
}

const char *file_stamp(const char *path)
{
    return CPLSPrintf("%llx", (unsigned long long)sum_over(path, state_of));
}
