// A drawing: entities with their true curves, and once it is fitted, features of lines and arcs.
//
// The sweep finds where ellipses and splines truly meet other curves. Between those points, arcs are fitted
// to them. The provenance of a result leads back to those arcs, and so to the curves.
#ifndef VESICA_DRAWING_DRAWING_H
#define VESICA_DRAWING_DRAWING_H

#include "algebraic/parametric.h"
#include "base/lists.h"
#include "formats/text.h"
#include "vesica.h"

/// Points nearer than this share of a curve's size are one, and so are parameters within this share of its
/// range.
#define COINCIDENCE_SHARE 1e-9

/// Where nesting makes holes of entities on another layer or of another colour, these fields say which.
#define HOLE_LAYER_FIELD "HoleLayer"
#define HOLE_COLOUR_FIELD "HoleColor"

typedef struct {
    const char *name;
    vesica_value_type type;
} Field;

typedef struct {
    int field;
    vesica_value_type type;
    const char *text;
    double number;
} Value;

/// How the rings of a shape of SVG enclose its area.
typedef enum { NO_FILL_RULE, FILL_NONZERO, FILL_EVEN_ODD } FillRule;

/// Each entity is one feature of the drawing's geometry. If it has a fill depth or a fill rule, its paths are
/// all shells. Any other has one path, or several lines and points.
typedef struct {
    Index first_path, path_count;
    Index first_value, value_count;
    /// For a hatch: each loop turns the fill on or off, but one that is not an outer loop does so only within
    /// fewer loops than this. It is 0 for any other entity.
    Index fill_depth;
    FillRule fill_rule;
} Entity;

/// The entities of one kind that were left out.
typedef struct {
    const char *kind;
    int64_t count;
} Skipped;

/// A point where a parametric segment meets another curve.
typedef struct {
    Index segment;
    double t;
    Xyz point;
} CurveCut;

/// An entity in lines and arcs. The ordinals of its provenance are indices of the drawing's `fitted`.
typedef struct {
    Index entity;
    Bytes wkb;
    Provenances provenance;
} DrawnFeature;

typedef struct OtherSource OtherSource;

struct vesica_drawing {
    Arena arena; ///< Holds all that follows.
    const char *name;
    double unit;
    double reading_error; ///< The most that reading has moved any curve.
    Geometry geometry;
    ARRAY(bool) is_outer_loop; ///< For each path.
    ARRAY(Parametric *) curves;
    ARRAY(Entity) entities;
    ARRAY(Field) fields;
    ARRAY(Value) values;
    ARRAY(Skipped) skipped;
    int64_t ignored_widths;   ///< How many wide polylines were read as their centre lines.
    const OtherSource *other; ///< The entities that are not geometry, if they were kept.

    bool is_fitted;
    ARRAY(CurveCut) cuts;            ///< In the order of their segments.
    ARRAY(ParametricStretch) fitted; ///< What each fitted arc stands for.
    ARRAY(DrawnFeature) features;
    const char *warning;
};

Status drawing_skip(vesica_drawing *drawing, const char *kind);

/// Gives the last entity a value. Its field is added or widened as need be.
Status drawing_add_value(vesica_drawing *drawing, const char *field, Value value);

/// The two halves of that: finding or adding a field, and giving a value whose text needs no copy.
Status drawing_find_field(vesica_drawing *drawing, const char *name, int *field);
Status drawing_share_value(vesica_drawing *drawing, Value value);

/// Gives an entity the fields on its holes, which are entities too, where those differ from it.
Status drawing_note_holes(vesica_drawing *drawing, Index shell, List holes);

/// Adds each of those fields in which any closed entities differ.
Status drawing_declare_hole_fields(vesica_drawing *drawing);

/// Converts all coordinates to another unit, if the drawing has one.
void drawing_rescale(vesica_drawing *drawing, double unit);

/// Converts a geometry's points from one unit to another.
void geometry_rescale(Geometry *geometry, double from, double to);

/// Arranges the curves of some drawings with the sweep, and notes their cuts.
Status drawings_find_cuts(Task *task, vesica_drawing *const *drawings, size_t count);

/// How to fit a drawing, and what came of it.
typedef struct {
    vesica_drawing *drawing;
    double max_error; ///< 0 for a millionth of each curve's size.
    double error;     ///< The most that any fitted arc may stray.
    double easing;    ///< How much further any arc was moved, so as not to cross what it touches.
} Fitting;

/// Adds a path of the drawing to `out`, in lines and arcs, with the provenance of the fitted ones.
Status fitting_add_path(Task *task, Fitting *fitting, Index path, Geometry *out);

/// Makes the area of an entity that has a fill rule. Rings that enclose nothing become lines.
Status fitting_fill(Task *task, Fitting *fitting, Entity entity, Geometry *out);

/// Makes each ring of such an entity one of its own, so that it can be nested.
Status drawing_part_rings(vesica_drawing *drawing);

/// Makes the features. With `nest`, closed entities inside others are their holes.
Status fitting_make_features(Task *task, Fitting *fitting, bool nest);

/// Reads rows as `vesica_context_provenance` gives them, but for those of segments that are gone.
Status provenance_read_rows(Task *task, const double *row, size_t count, Provenances *provenance);

/// Copies a result, with each run of fitted arcs as one stretch of its curve. `provenance` is the result's,
/// by ordinals, and `origins` are the drawings of its two layers, or NULL.
Status drawings_restore_curves(Task *task, const vesica_drawing *const origins[2], const Geometry *result,
                               Provenances provenance, Geometry *restored);

#endif
