// Paths on the tiled highways (section 6.5 of the paper), of which no two meet twice.
//
// A line's highway lies between two parallel kerbs, and line resolution cuts the highways into tiles.
// The paper searches all sets of paths through the tiles. One pass does as well, if two paths cross
// only when their highways are about to part:
//
// - Call an order of the paths drivable if each path is below those whose highways are wholly above
//   its own. Only two highways that part can end that, and only if their paths have yet to cross.
// - Then each path between those two has the parting's tile in its highway, for it is neither wholly
//   below the one nor wholly above the other. So they may all change places within that tile.
// - They do so only towards the order of their slopes, so no pair meets again. Nor must it: highways
//   that have met can part only with the steeper one above.
#ifndef VESICA_HIDDEN_HIGHWAYS_H
#define VESICA_HIDDEN_HIGHWAYS_H

#include "base/task.h"
#include "builders/hidden/resolution.h"

/// A point where some paths meet. They are neighbours, and their order is reversed there.
typedef struct {
    List paths;        ///< As they leave: from the bottom up, which is by rising slope.
    const Index *rank; ///< For each of all paths, its place from the bottom as these leave.
    Point corner;      ///< Of a tile that is in all their highways. Its x never falls.
} Junction;

typedef struct {
    const Graph *lines;
    Index count;
    double width;    ///< How far a highway reaches to each side of its line.
    double from, to; ///< The range of x to drive through.
    Status (*meet)(void *user, const Junction *junction);
    void *user;
} Highways;

/// Calls `meet` for each junction, from left to right.
Status highways_drive(Task *task, const Highways *highways);

#endif
