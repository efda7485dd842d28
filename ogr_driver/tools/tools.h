// The tools that table.c lists. Each reads its sources, asks the engine, and writes its results.
#ifndef VESICA_TOOLS_TOOLS_H
#define VESICA_TOOLS_TOOLS_H

#include "job/job.h"

/// The shares of a job that are done after reading, and after computing.
#define SHARE_READ 0.2
#define SHARE_COMPUTED 0.9

bool run_overlay(Job *job);
bool run_dissolve(Job *job);
bool run_make_valid(Job *job);
bool run_convert(Job *job);
bool run_check(Job *job);
bool run_planarize(Job *job);
bool run_node(Job *job);
bool run_polygonize(Job *job);

#endif
