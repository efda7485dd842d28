#include "io/staging.h"

#include "io/errors.h"
#include "io/other_programs.h"
#include "io/paths.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <errno.h>
#include <fcntl.h>
#include <ftw.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

/// Hidden folders are called this and six more letters.
#define FOLDER_PREFIX ".vesica-unfinished-"

enum { BLOCK = 1 << 16, MOST_OPEN_FOLDERS = 8, PERMISSIONS = 07777 };

struct Staging {
    Job *job;
    char *target, *home; ///< The file that is to be, with links resolved, and its folder.
    char *folder, *path; ///< The hidden folder in `home`, and the file in it.
    int folder_lock;     ///< Held while this run lives, which tells its folder from that of a killed run.
    int home_lock;       ///< Held while existing files are being changed, or -1.
    char **copied;       ///< For each file that was copied in, its path and then its `file_stamp`.
    Staging *next;
};

/// The stagings of this process. The lock also keeps a signal from ending a publication halfway.
static Staging *stagings;
static pthread_mutex_t stagings_lock = PTHREAD_MUTEX_INITIALIZER;

static char *path_in(const char *folder, const char *name)
{
    Buffer path = {0};
    buffer_print(&path, "%s/%s", folder, name);
    return path.at;
}

/// The names in a folder, without "." and "..".
static char **list_folder(const char *folder)
{
    char **all = VSIReadDir(folder), **names = NULL;
    for (char **name = all; name && *name; name++)
        if (strcmp(*name, ".") != 0 && strcmp(*name, "..") != 0)
            names = CSLAddString(names, *name);
    CSLDestroy(all);
    return names;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)status, (void)kind, (void)place;
    remove(path);
    return 0;
}

static void remove_tree(const char *path)
{
    nftw(path, remove_entry, MOST_OPEN_FOLDERS, FTW_DEPTH | FTW_PHYS);
}

static bool is_lack_of_room(int cause)
{
    return cause == ENOSPC || cause == EDQUOT || cause == EFBIG;
}

static bool fail_to_write(Job *job, const char *path, int cause)
{
    return job_fail(job, "cannot write %s: %s%s", path, VSIStrerror(cause),
                    is_lack_of_room(cause) ? ": free some space on that disk, or write to another" : "");
}

// Beginning --------------------------------------------------------------------------------------

static bool is_input(Job *job, const struct stat *file)
{
    static const OptionId INPUTS[] = {OPTION_INPUT, OPTION_METHOD, OPTION_CURVES};
    struct stat input;
    for (size_t i = 0; i < COUNT_OF(INPUTS); i++)
        if (stat(path_without_prefix(job_text(job, INPUTS[i], "")), &input) == 0 &&
            input.st_dev == file->st_dev && input.st_ino == file->st_ino)
            return true;
    return false;
}

bool staging_may_change(Job *job, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return true;
    if (!S_ISREG(status.st_mode) && !(S_ISDIR(status.st_mode) && path_has_ending(path, "gdb")))
        return job_fail(job, "%s is %s: name a file to write", path,
                        S_ISDIR(status.st_mode) ? "a folder" : "no ordinary file");
    return access(path, W_OK) == 0 || fail_to_write(job, path, errno);
}

/// A program that writes to a file which was replaced would lose its work, and not know it.
static bool may_take_away(Job *job, const char *path)
{
    return !file_is_open_for_writing(path) ||
           job_fail(job,
                    "another program has %s open for writing: close it there, or write to another file%s",
                    path, path_has_ending(path, "gpkg sqlite") ? ", or use --overwrite-layer" : "");
}

bool staging_may_replace(Job *job, const char *path)
{
    struct stat status;
    if (stat(path, &status) != 0)
        return true;
    if (!staging_may_change(job, path))
        return false;
    if (is_input(job, &status))
        return job_fail(
            job,
            "%s is also an input: write to another file, or add a layer with --update and --output-layer",
            path);
    if (job_has(job, OPTION_OVERWRITE))
        return may_take_away(job, path);
    bool is_output = strcmp(path, job_text(job, OPTION_OUTPUT, "")) == 0;
    return job_fail(job, "%s already exists: replace it with --overwrite%s", path,
                    is_output ? ", or change it with --update, --overwrite-layer or --append" : "");
}

/// Opens and locks a folder. Returns -1 if it cannot be opened, or if `LOCK_NB` finds it locked.
static int lock_folder(const char *path, int how)
{
    int folder = open(path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder >= 0 && flock(folder, how) != 0 && (how & LOCK_NB)) {
        close(folder);
        return -1;
    }
    return folder;
}

static void clear_leftovers(const char *home)
{
    char **names = list_folder(home);
    for (char **name = names; name && *name; name++) {
        if (!STARTS_WITH(*name, FOLDER_PREFIX))
            continue;
        char *path = path_in(home, *name);
        int lock = lock_folder(path, LOCK_EX | LOCK_NB);
        if (lock >= 0) {
            remove_tree(path);
            close(lock);
        }
        CPLFree(path);
    }
    CSLDestroy(names);
}

/// Until the new folder is locked, another run may take it for a leftover. Then it is made again.
static bool make_folder(Staging *staging)
{
    for (;;) {
        CPLFree(staging->folder);
        staging->folder = path_in(staging->home, FOLDER_PREFIX "XXXXXX");
        if (!mkdtemp(staging->folder))
            return false;
        staging->folder_lock = lock_folder(staging->folder, LOCK_EX);
        if (access(staging->folder, F_OK) == 0)
            return true;
        close(staging->folder_lock);
        staging->folder_lock = -1;
    }
}

Staging *staging_new(Job *job, const char *path)
{
    char *real = realpath(path, NULL);
    Staging *staging = CPLMalloc(sizeof *staging);
    *staging = (Staging){job, CPLStrdup(real ? real : path), .folder_lock = -1, .home_lock = -1};
    free(real);
    staging->home = CPLStrdup(CPLGetDirname(staging->target));
    clear_leftovers(staging->home);

    pthread_mutex_lock(&stagings_lock);
    bool made = make_folder(staging) || fail_to_write(job, path, errno);
    staging->next = stagings;
    stagings = staging;
    pthread_mutex_unlock(&stagings_lock);
    staging->path = path_in(staging->folder, CPLGetFilename(staging->target));
    if (made)
        return staging;
    staging_free(staging);
    return NULL;
}

const char *staging_path(const Staging *staging)
{
    return staging->path;
}

const char *staging_target(const Staging *staging)
{
    return staging->target;
}

bool staging_write(Staging *staging, const void *bytes, size_t size)
{
    FILE *file = fopen(staging->path, "wb");
    bool written = file && fwrite(bytes, 1, size, file) == size;
    if (file)
        written &= fclose(file) == 0;
    return written || fail_to_write(staging->job, staging->target, errno);
}

void staging_sync_ahead(Staging *staging)
{
#ifdef SYNC_FILE_RANGE_WRITE
    int file = open(staging->path, O_RDONLY | O_CLOEXEC);
    if (file < 0)
        return;
    (void)sync_file_range(file, 0, 0, SYNC_FILE_RANGE_WRITE); // The sync at the end reports any failure.
    close(file);
#else
    (void)staging;
#endif
}

void staging_take_turn(Staging *staging)
{
    if (staging->home_lock < 0)
        staging->home_lock = lock_folder(staging->home, LOCK_EX);
}

bool staging_copy_in(Staging *staging, const char *path)
{
    char *copy = path_in(staging->folder, CPLGetFilename(path));
    staging->copied = CSLAddString(staging->copied, path);
    staging->copied = CSLAddString(staging->copied, file_stamp(path));
    struct stat status;
    bool copied =
        stat(path, &status) != 0 || (S_ISDIR(status.st_mode) ? CPLCopyTree : CPLCopyFile)(copy, path) == 0;
    int cause = errno;
    CPLFree(copy);
    return copied || fail_to_write(staging->job, path, cause);
}

void staging_clear(Staging *staging)
{
    char **names = list_folder(staging->folder);
    for (char **name = names; name && *name; name++) {
        char *path = path_in(staging->folder, *name);
        remove_tree(path);
        CPLFree(path);
    }
    CSLDestroy(names);
    CSLDestroy(staging->copied);
    staging->copied = NULL;
}

// Ending -----------------------------------------------------------------------------------------

/// Several of GDAL's writers ignore a failed write. But a file that was cut short for lack of room
/// cannot grow by another block either, so this tries that. It returns 0 or an error number.
static int probe_and_sync(const char *path, const struct stat *status, int kind, struct FTW *place)
{
    (void)place;
    int file = kind == FTW_F ? open(path, O_WRONLY | O_CLOEXEC) : -1;
    if (file < 0)
        return 0;
    bool is_whole = pwrite(file, "", 1, status->st_size + status->st_blksize) == 1 &&
                    ftruncate(file, status->st_size) == 0 && fsync(file) == 0;
    int cause = is_whole ? 0 : errno;
    close(file);
    return cause;
}

bool staging_has_room(Staging *staging)
{
    int cause = errors_first_errno(); // SQLite gives back its room when it fails.
    if (!is_lack_of_room(cause))
        cause = nftw(staging->folder, probe_and_sync, MOST_OPEN_FOLDERS, FTW_PHYS);
    return cause <= 0 || fail_to_write(staging->job, staging->target, cause);
}

static bool have_same_bytes(const char *a, const char *b)
{
    GByte *bytes[2] = {NULL, NULL};
    vsi_l_offset sizes[2];
    bool same = VSIIngestFile(NULL, a, &bytes[0], &sizes[0], BLOCK) &&
                VSIIngestFile(NULL, b, &bytes[1], &sizes[1], BLOCK) && sizes[0] == sizes[1] &&
                memcmp(bytes[0], bytes[1], sizes[0]) == 0;
    VSIFree(bytes[0]);
    VSIFree(bytes[1]);
    return same;
}

/// A side file, or one that appeared during the run, may be in the way.
static bool may_move(Staging *staging, const char *from, const char *to)
{
    if (access(to, F_OK) != 0)
        return true;
    if (staging->home_lock >= 0)
        return may_take_away(staging->job, to);
    return have_same_bytes(from, to) || staging_may_replace(staging->job, to);
}

static bool originals_are_unchanged(Staging *staging)
{
    for (char **copied = staging->copied; copied && *copied; copied += 2)
        if (strcmp(file_stamp(copied[0]), copied[1]) != 0)
            return job_fail(staging->job, "another program changed %s during the run: run it again",
                            copied[0]);
    return true;
}

static bool move(Staging *staging, const char *from, const char *to)
{
    struct stat old;
    if (stat(to, &old) != 0)
        return rename(from, to) == 0 || fail_to_write(staging->job, to, errno);
    // Only the superuser can keep the owner, and others can often keep the group.
    bool keeps_group = chown(from, old.st_uid, old.st_gid) == 0 || chown(from, (uid_t)-1, old.st_gid) == 0;
    chmod(from, old.st_mode & (keeps_group ? PERMISSIONS : PERMISSIONS & ~S_IWGRP));
    return renameat2(AT_FDCWD, from, AT_FDCWD, to, S_ISDIR(old.st_mode) ? RENAME_EXCHANGE : 0) == 0 ||
           fail_to_write(staging->job, to, errno);
}

static bool for_each_file(Staging *staging, char **names, bool (*step)(Staging *, const char *, const char *))
{
    bool done = true;
    for (char **name = names; done && name && *name; name++) {
        char *from = path_in(staging->folder, *name), *to = path_in(staging->home, *name);
        done = step(staging, from, to);
        CPLFree(from);
        CPLFree(to);
    }
    return done;
}

bool staging_publish(Staging *staging, char **obsolete)
{
    if (!staging_has_room(staging))
        return false;
    // The main file goes last, so that whoever sees it finds its side files.
    char **names = list_folder(staging->folder);
    const char *main_name = CPLGetFilename(staging->target);
    int main_index = CSLFindStringCaseSensitive((CSLConstList)names, main_name);
    if (main_index >= 0)
        names = CSLAddString(CSLRemoveStrings(names, main_index, 1, NULL), main_name);

    pthread_mutex_lock(&stagings_lock);
    bool published = originals_are_unchanged(staging) && for_each_file(staging, names, may_move) &&
                     for_each_file(staging, names, move);
    for (char **path = obsolete; published && path && *path; path++)
        if (CSLFindStringCaseSensitive((CSLConstList)names, CPLGetFilename(*path)) < 0)
            unlink(*path);
    pthread_mutex_unlock(&stagings_lock);
    CSLDestroy(names);
    return published;
}

void staging_free(Staging *staging)
{
    if (!staging)
        return;
    pthread_mutex_lock(&stagings_lock);
    Staging **link = &stagings;
    while (*link != staging)
        link = &(*link)->next;
    *link = staging->next;
    if (staging->folder_lock >= 0) {
        remove_tree(staging->folder);
        close(staging->folder_lock);
    }
    pthread_mutex_unlock(&stagings_lock);
    if (staging->home_lock >= 0)
        close(staging->home_lock);
    CSLDestroy(staging->copied);
    CPLFree(staging->target);
    CPLFree(staging->home);
    CPLFree(staging->folder);
    CPLFree(staging->path);
    CPLFree(staging);
}

void staging_abandon_all(void)
{
    enum { ATTEMPTS = 5 }; // A writer may add a file while its folder is being emptied.
    pthread_mutex_lock(&stagings_lock);
    for (Staging *staging = stagings; staging; staging = staging->next)
        for (int i = 0; i < ATTEMPTS && staging->folder_lock >= 0 && access(staging->folder, F_OK) == 0; i++)
            remove_tree(staging->folder);
}
