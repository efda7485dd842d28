// The SVG picture of a job, which --picture and `vesica draw` ask for.
#ifndef VESICA_IO_PICTURE_H
#define VESICA_IO_PICTURE_H

#include "job/job.h"

typedef struct Picture Picture;

/// Becomes the job's observer. Returns NULL if no picture is wanted. It may fail the job.
Picture *picture_open(Job *job);

// These take NULL.

/// Draws what the job showed into a file that nobody sees yet.
bool picture_draw(Picture *picture);

bool picture_publish(Picture *picture);
void picture_free(Picture *picture);

#endif
