// The experiments of the sweep's two papers. Each prints a table, and ends the program if a check fails.
#ifndef VESICA_BENCH_EXPERIMENTS_H
#define VESICA_BENCH_EXPERIMENTS_H

#include "builders/method.h"

/// Ends the program unless `condition` holds.
void require(const Task *task, bool condition, const char *what);

double processor_seconds(void);

/// The share of all triples of segments whose root lists give them a cyclic order over some open interval.
/// If `through` is not NULL, only the one segment of each input curve that is nearest to it counts.
double cyclic_share(Task *task, const Problem *problem, const Point *through);

void run_cascade(Task *task);

#endif
