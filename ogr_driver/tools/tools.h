// The tools that table.c lists. Each reads its sources, asks the engine, and writes its results.
#ifndef VESICA_TOOLS_TOOLS_H
#define VESICA_TOOLS_TOOLS_H

#include "job/job.h"

/// The shares of a job that are done after reading, after computing, and after checking the input.
#define SHARE_READ 0.2
#define SHARE_COMPUTED 0.85
#define SHARE_CHECKED 0.95

/// The variants of `run_copy`, of `run_buffer` and of `run_cells`.
enum { COPY_CONVERT, COPY_MAKE_VALID };
enum { BUFFER_AREAS, BUFFER_CURVES };
enum { CELLS_PLANARIZE, CELLS_NODE, CELLS_POLYGONIZE };

bool run_overlay(Job *job);
bool run_dissolve(Job *job);
bool run_copy(Job *job);
bool run_buffer(Job *job);
bool run_arrange(Job *job);
bool run_region(Job *job);
bool run_draw(Job *job);
bool run_check(Job *job);
bool run_cells(Job *job);
bool run_clean(Job *job);
bool run_fit_arcs(Job *job);
bool run_simplify(Job *job);
bool run_split(Job *job);
bool run_join(Job *job);
bool run_apportion(Job *job);

#endif
