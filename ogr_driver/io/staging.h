// Files that appear whole or not at all. They are written in a hidden folder beside their place, and
// renamed when they are complete.
#ifndef VESICA_IO_STAGING_H
#define VESICA_IO_STAGING_H

#include "job/job.h"

typedef struct Staging Staging;

/// Fails if `path` exists and is read-only, or is a folder or a device that must not be replaced.
bool staging_may_change(Job *job, const char *path);

/// Also fails if `path` exists and the job may not overwrite it, or if it is one of the job's inputs.
bool staging_may_replace(Job *job, const char *path);

/// Makes the folder for a file that is to become `path`, and clears away any that a killed run left.
/// Returns NULL after failing the job.
Staging *staging_new(Job *job, const char *path);

/// Where to write instead. Files that are written beside it are published with it.
const char *staging_path(const Staging *staging);

/// Writes the whole file.
bool staging_write(Staging *staging, const void *bytes, size_t size);

/// The file that is to be, with links resolved.
const char *staging_target(const Staging *staging);

/// Begins to change existing files. Other runs that do so in that folder wait until this staging is freed.
void staging_take_turn(Staging *staging);

/// Copies a file or folder that lies beside the target, if it exists, to be changed and published. The
/// publication fails if another program changes it meanwhile.
bool staging_copy_in(Staging *staging, const char *path);

/// Starts to put what was written so far on the disk, so that the sync at the end has little to wait for.
void staging_sync_ahead(Staging *staging);

/// Removes what was written so far.
void staging_clear(Staging *staging);

/// Fails if the disk, a quota or a limit on file size may have cut a file short.
bool staging_has_room(Staging *staging);

/// Moves what was written to its place, and removes those `obsolete` files that it did not replace.
bool staging_publish(Staging *staging, char **obsolete);

/// Removes the folder with whatever is left in it. Takes NULL.
void staging_free(Staging *staging);

/// Removes the folders of all stagings and blocks any further use, for a process that is about to die.
void staging_abandon_all(void);

#endif
