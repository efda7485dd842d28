// The image of a geometry under a smooth mapping, such as a change of coordinate system.
#ifndef VESICA_OPS_REPROJECT_H
#define VESICA_OPS_REPROJECT_H

#include "geometry/geometry.h"

typedef struct {
    /// Replaces x, y and z by their image, and returns nonzero if there is none.
    int (*image)(void *user, double point[3]);
    void *user;
    double max_error;
    Box globe; ///< The whole earth if the image is in longitude and latitude, and otherwise empty.
} Mapping;

static inline double mapping_period(Mapping mapping)
{
    return box_is_empty(mapping.globe) ? 0 : mapping.globe.xmax - mapping.globe.xmin;
}

/// A point of an image. Its x runs on past the sides of the globe, where it has been shifted by whole
/// `turns`.
typedef struct {
    Point point; ///< Unshifted.
    Ordinates ordinates;
    int turns;
    bool is_through;
} ImagePoint;

typedef ARRAY(ImagePoint) ImagePoints;

static inline Point image_point_shifted(ImagePoint image, double period, int more_turns)
{
    return (Point){image.point.x + (image.turns + more_turns) * period, image.point.y};
}

/// Appends the image of a path, and raises `error` to how far that strays.
Status image_of_path(Task *task, Mapping mapping, const Geometry *geometry, Path path, ImagePoints *image,
                     double *error);

/// Adds the image of all paths to the current feature of `out`, cut at the sides of the globe.
Status reproject(Task *task, Mapping mapping, const Geometry *geometry, Geometry *out, double *error);

#endif
