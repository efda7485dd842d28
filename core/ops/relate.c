// Each cell lies wholly in one location of each feature, so the matrix is a tally of the cells.
#include "ops/relate.h"

/// What a feature has at and around a cell.
typedef struct {
    Index faces, covered_faces, lines, points;
} Tally;

static void tally_face(const LabelledMap *labelled, Index feature, Index face, Tally *tally)
{
    List features = lists_get(labelled->covers, face);
    tally->faces++;
    for (Index i = 0; i < features.count; i++)
        tally->covered_faces += features.at[i] == feature;
}

static void tally_half(const LabelledMap *labelled, Index feature, Index half, Tally *tally)
{
    List terms = lists_get(labelled->map.labels, half_edge(half));
    for (Index i = 0; i < terms.count; i++) {
        const Path *path = labelled_map_term_path(labelled, terms.at[i]);
        tally->lines += path->feature == feature && path->role == ROLE_LINE;
    }
    tally_face(labelled, feature, labelled->map.face[half], tally);
}

static void tally_vertex(const LabelledMap *labelled, Index feature, Index vertex, Tally *tally)
{
    List spokes = lists_get(labelled->map.spokes, vertex);
    Pairs marks = labelled_map_marks(labelled, vertex);
    for (Index i = 0; i < spokes.count; i++)
        tally_half(labelled, feature, spokes.at[i], tally);
    if (!spokes.count)
        tally_face(labelled, feature, map_isolated_face(&labelled->map, vertex), tally);
    for (Index i = 0; i < marks.count; i++)
        tally->points += segment_path(labelled->input, pair_low(marks.at[i]))->feature == feature;
}

static Location locate(const LabelledMap *labelled, Index feature, Cell cell)
{
    Tally tally = {0};
    if (cell.dimension == 2)
        tally_face(labelled, feature, cell.index, &tally);
    for (Index side = 0; side < 2 && cell.dimension == 1; side++)
        tally_half(labelled, feature, 2 * cell.index + side, &tally);
    if (cell.dimension == 0)
        tally_vertex(labelled, feature, cell.index, &tally);
    if (tally.covered_faces)
        return tally.covered_faces == tally.faces ? INTERIOR : BOUNDARY;
    if (tally.lines % 2) // A line that passes counts twice.
        return BOUNDARY;
    return tally.lines || tally.points ? INTERIOR : EXTERIOR;
}

Status relate(Task *task, const LabelledMap *labelled, Matrix *matrix)
{
    *matrix = (Matrix){{{-1, -1, -1}, {-1, -1, -1}, {-1, -1, -1}}};
    const Index counts[] = {labelled->map.vertices.count, labelled->map.edges.count,
                            map_face_count(&labelled->map)};
    for (Cell cell = {0, 0}; cell.dimension < 3; cell.dimension++)
        for (cell.index = 0; cell.index < counts[cell.dimension]; cell.index++) {
            TRY(task_tick(task, cell.index));
            matrix->dimensions[locate(labelled, 0, cell)][locate(labelled, 1, cell)] = cell.dimension;
        }
    return STATUS_OK;
}

/// The dimension of A, or of B, is the highest in its interior's row, or column.
static int dimension_of(const Matrix *matrix, bool of_b)
{
    int highest = -1;
    for (int i = 0; i < 3; i++) {
        int dimension = of_b ? matrix->dimensions[i][INTERIOR] : matrix->dimensions[INTERIOR][i];
        highest = dimension > highest ? dimension : highest;
    }
    return highest;
}

bool matrix_satisfies(const Matrix *matrix, Predicate predicate)
{
    const int(*m)[3] = matrix->dimensions;
    int a = dimension_of(matrix, false), b = dimension_of(matrix, true), shared = m[INTERIOR][INTERIOR];
    bool meet =
        shared >= 0 || m[INTERIOR][BOUNDARY] >= 0 || m[BOUNDARY][INTERIOR] >= 0 || m[BOUNDARY][BOUNDARY] >= 0;
    bool a_sticks_out = m[INTERIOR][EXTERIOR] >= 0 || m[BOUNDARY][EXTERIOR] >= 0;
    bool b_sticks_out = m[EXTERIOR][INTERIOR] >= 0 || m[EXTERIOR][BOUNDARY] >= 0;
    switch (predicate) {
    case PREDICATE_INTERSECTS:
        return meet;
    case PREDICATE_DISJOINT:
        return !meet;
    case PREDICATE_CONTAINS:
        return shared >= 0 && !b_sticks_out;
    case PREDICATE_WITHIN:
        return shared >= 0 && !a_sticks_out;
    case PREDICATE_COVERS:
        return meet && !b_sticks_out;
    case PREDICATE_COVERED_BY:
        return meet && !a_sticks_out;
    case PREDICATE_TOUCHES:
        return meet && shared < 0;
    case PREDICATE_CROSSES:
        return a == b ? a == 1 && shared == 0 : shared >= 0 && (a < b ? a_sticks_out : b_sticks_out);
    case PREDICATE_OVERLAPS:
        return a == b && shared == a && a_sticks_out && b_sticks_out;
    default:
        return !a_sticks_out && !b_sticks_out;
    }
}
