// The operations of `vesica geom`.
#include "tools/geom/geom.h"

#include "io/geometry.h"
#include "tools/tools.h"

#include <cpl_conv.h>
#include <cpl_string.h>
#include <math.h>

static bool answer_with_wkb(Question *question, Wkb wkb)
{
    Job *job = question->job;
    if (job_has(job, OPTION_HEX)) {
        geometry_to_hex(wkb, &question->answer);
        return true;
    }
    char *text = NULL;
    if (!job_engine(job, vesica_to_wkt(job->context, wkb.bytes, wkb.size, &text)))
        return false;
    buffer_add(&question->answer, text, strlen(text));
    vesica_free(text);
    return true;
}

bool answer_with_geometry(Question *question, vesica_status status, unsigned char *wkb, size_t size)
{
    bool answered = job_engine(question->job, status) && answer_with_wkb(question, (Wkb){wkb, size});
    vesica_free(wkb);
    return answered;
}

static bool answer_with_truth(Question *question, bool holds)
{
    buffer_print(&question->answer, "%s", holds ? "true" : "false");
    return true;
}

static bool boolean(Question *q)
{
    vesica_context *context = q->job->context;
    unsigned char *wkb = NULL;
    size_t size = 0;
    vesica_status status = q->b.bytes ? vesica_boolean(context, (vesica_boolean_op)q->variant, q->a.bytes,
                                                       q->a.size, q->b.bytes, q->b.size, &wkb, &size)
                                      : vesica_unary_union(context, q->a.bytes, q->a.size, &wkb, &size);
    return answer_with_geometry(q, status, wkb, size);
}

static bool make_valid(Question *q)
{
    unsigned char *wkb = NULL;
    size_t size = 0;
    vesica_status status =
        vesica_context_set_repair_method(q->job->context, job_choice(q->job, OPTION_REPAIR_METHOD));
    if (status == VESICA_OK)
        status = vesica_make_valid(q->job->context, q->a.bytes, q->a.size, &wkb, &size);
    return answer_with_geometry(q, status, wkb, size);
}

static bool read_distance(Question *q, double *distance)
{
    char *end;
    *distance = CPLStrtod(q->word, &end);
    return (end != q->word && !end[strspn(end, " ")]) ||
           job_fail(q->job, "the distance must be a number with a decimal point, not '%s'", q->word);
}

static int collect(void *collection, const unsigned char *wkb, size_t size, const int64_t *parents,
                   size_t count)
{
    (void)parents, (void)count;
    OGRGeometryH piece = geometry_from_wkb((Wkb){wkb, size});
    return !piece || OGR_G_AddGeometryDirectly(collection, piece) != OGRERR_NONE;
}

static int collect_pass(void *collection, const unsigned char *wkb, size_t size, const int64_t *parents,
                        size_t count, int64_t pass)
{
    (void)pass;
    return collect(collection, wkb, size, parents, count);
}

/// Answers with a collection that has a member for each pass.
static bool buffer_in_passes(Question *q, double distance)
{
    Job *job = q->job;
    vesica_layer *layer = NULL;
    OGRGeometryH all = OGR_G_CreateGeometry(wkbGeometryCollection);
    Buffer bytes = {0};
    bool answered =
        (!isnan(distance) || job_fail(job, "the distance must be finite, not nan")) &&
        job_engine(job, vesica_layer_new(job->context, &layer)) &&
        job_engine(job, vesica_layer_add(job->context, layer, q->a.bytes, q->a.size)) &&
        job_engine(job, vesica_layer_buffer_passes(
                            job->context, layer, &distance, 1, (vesica_side)job_choice(job, OPTION_SIDE),
                            (vesica_join)job_choice(job, OPTION_JOIN),
                            (vesica_cap)job_choice(job, OPTION_CAP), job_number(job, OPTION_MITRE_LIMIT, 0),
                            (int64_t)job_number(job, OPTION_PASSES, 1), 0, collect_pass, all)) &&
        answer_with_wkb(q, geometry_to_wkb(all, &bytes));
    buffer_free(&bytes);
    OGR_G_DestroyGeometry(all);
    vesica_layer_free(layer);
    return answered;
}

static bool buffer(Question *q)
{
    Job *job = q->job;
    double distance, mitre_limit = job_number(job, OPTION_MITRE_LIMIT, 0);
    if (!read_distance(q, &distance))
        return false;
    if (q->variant == BUFFER_AREAS && job_has(job, OPTION_PASSES))
        return buffer_in_passes(q, distance);
    vesica_join join = (vesica_join)job_choice(job, OPTION_JOIN);
    unsigned char *wkb = NULL;
    size_t size = 0;
    vesica_status status =
        q->variant == BUFFER_CURVES
            ? vesica_offset(job->context, q->a.bytes, q->a.size, distance, join, mitre_limit, &wkb, &size)
            : vesica_buffer_side(job->context, q->a.bytes, q->a.size, distance,
                                 (vesica_side)job_choice(job, OPTION_SIDE), join,
                                 (vesica_cap)job_choice(job, OPTION_CAP), mitre_limit, &wkb, &size);
    return answer_with_geometry(q, status, wkb, size);
}

enum { MEASURE_AREA, MEASURE_LENGTH };

static bool measure(Question *q)
{
    double value = 0;
    if (!job_engine(q->job, (q->variant == MEASURE_AREA ? vesica_area : vesica_length)(
                                q->job->context, q->a.bytes, q->a.size, &value)))
        return false;
    buffer_add_number(&q->answer, value);
    return true;
}

static bool matches(const char matrix[10], const char *pattern)
{
    for (int i = 0; i < 9; i++) {
        bool is_any = pattern[i] == '*' || (strchr("Tt", pattern[i]) && matrix[i] != 'F');
        if (!is_any && !EQUALN(&pattern[i], &matrix[i], 1))
            return false;
    }
    return true;
}

static bool relate(Question *q)
{
    char matrix[10];
    if (q->word && (strlen(q->word) != 9 || strspn(q->word, "TFtf012*") != 9))
        return job_fail(q->job, "a pattern is nine of T, F, 0, 1, 2 and *, not '%s'", q->word);
    if (!job_engine(q->job,
                    vesica_relate(q->job->context, q->a.bytes, q->a.size, q->b.bytes, q->b.size, matrix)))
        return false;
    if (q->word)
        return answer_with_truth(q, matches(matrix, q->word));
    buffer_print(&q->answer, "%s", matrix);
    return true;
}

static bool predicate(Question *q)
{
    int holds = 0;
    return job_engine(q->job, vesica_predicate(q->job->context, (vesica_predicate_op)q->variant, q->a.bytes,
                                               q->a.size, q->b.bytes, q->b.size, &holds)) &&
           answer_with_truth(q, holds);
}

/// Makes a layer with a feature for each member of A, or for A itself if it is no collection.
static bool layer_of_members(Question *q, vesica_layer **layer)
{
    Job *job = q->job;
    if (!job_engine(job, vesica_layer_new(job->context, layer)))
        return false;
    OGRGeometryH whole = geometry_from_wkb(q->a);
    bool added = true;
    if (whole && geometry_type_is_collection(OGR_G_GetGeometryType(whole))) {
        Buffer bytes = {0};
        for (int i = 0; added && i < OGR_G_GetGeometryCount(whole); i++) {
            Wkb member = geometry_to_wkb(OGR_G_GetGeometryRef(whole, i), &bytes);
            added = job_engine(job, vesica_layer_add(job->context, *layer, member.bytes, member.size));
        }
        buffer_free(&bytes);
    } else {
        added = job_engine(job, vesica_layer_add(job->context, *layer, q->a.bytes, q->a.size));
    }
    OGR_G_DestroyGeometry(whole);
    return added;
}

static vesica_status find_pieces(vesica_context *context, int kind, vesica_layer *layer, OGRGeometryH pieces)
{
    if (kind == CELLS_POLYGONIZE)
        return vesica_layer_polygonize(context, layer, collect, NULL, pieces);
    return (kind == CELLS_NODE ? vesica_layer_node : vesica_layer_planarize)(context, layer, collect, pieces);
}

static bool pieces(Question *q)
{
    vesica_layer *layer = NULL;
    OGRGeometryH all = OGR_G_CreateGeometry(q->variant == CELLS_NODE ? wkbMultiCurve : wkbGeometryCollection);
    Buffer bytes = {0};
    bool answered = layer_of_members(q, &layer) &&
                    job_engine(q->job, find_pieces(q->job->context, q->variant, layer, all));
    if (q->variant == CELLS_NODE && !OGR_G_HasCurveGeometry(all, TRUE))
        all = OGR_G_ForceToMultiLineString(all);
    answered = answered && answer_with_wkb(q, geometry_to_wkb(all, &bytes));
    buffer_free(&bytes);
    OGR_G_DestroyGeometry(all);
    vesica_layer_free(layer);
    return answered;
}

static bool locate(Question *q)
{
    static const char *const CELLS[] = {"vertex", "edge", "face"};
    Job *job = q->job;
    double box[4];
    if (!job_engine(job, vesica_extent(job->context, q->b.bytes, q->b.size, box)))
        return false;
    if (box[0] != box[2] || box[1] != box[3])
        return job_fail(job, "operand B must be one point");

    vesica_layer *layer = NULL;
    vesica_map *map = NULL;
    int dimension = 0;
    const int64_t *members = NULL;
    size_t count = 0;
    bool found =
        layer_of_members(q, &layer) && job_engine(job, vesica_map_new(job->context, layer, &map)) &&
        job_engine(job, vesica_map_locate(job->context, map, box[0], box[1], &dimension, &members, &count));
    buffer_print(&q->answer, "%s", count > 0 ? CELLS[dimension] : "outside");
    for (size_t i = 0; i < count; i++)
        buffer_print(&q->answer, " %lld", (long long)members[i] + 1);
    vesica_map_free(map);
    vesica_layer_free(layer);
    return found;
}

const GeomOperation GEOM_OPERATIONS[] = {
    {"intersection", "A B", "What both cover", boolean, VESICA_INTERSECTION},
    {"union", "A [B]", "What either covers, or the union of the parts of A", boolean, VESICA_UNION},
    {"difference", "A B", "What A covers and B does not", boolean, VESICA_DIFFERENCE},
    {"sym-difference", "A B", "What only one of them covers", boolean, VESICA_SYM_DIFFERENCE},
    {"dissolve", "A", "The union of the parts of A", boolean, VESICA_UNION},
    {"make-valid", "A", "The valid form of A", make_valid, 0},
    {"buffer", "A D", "The area within the distance D of A", buffer, BUFFER_AREAS},
    {"offset", "A D", "The curve at the distance D to the left of A", buffer, BUFFER_CURVES},
    {"planarize", "A", "Each face that the members of A cover, once", pieces, CELLS_PLANARIZE},
    {"node", "A", "The lines of A, cut where they meet", pieces, CELLS_NODE},
    {"polygonize", "A", "The areas that the lines of A enclose", pieces, CELLS_POLYGONIZE},
    {"area", "A", "The area within the true curves", measure, MEASURE_AREA},
    {"length", "A", "The length of all lines and rings", measure, MEASURE_LENGTH},
    {"is-valid", "A", "true or false, decided exactly", answer_validity, VALIDITY_ONLY},
    {"check", "A", "valid, or the reason and place of a fault", answer_validity, VALIDITY_WITH_REASON},
    {"locate", "A B", "Where the point B lies in A, and in which members", locate, 0},
    {"relate", "A B [PATTERN]", "The DE-9IM matrix, or whether it matches", relate, 0},
    {"intersects", "A B", "Whether they share a point", predicate, VESICA_INTERSECTS},
    {"disjoint", "A B", "Whether they share no point", predicate, VESICA_DISJOINT},
    {"contains", "A B", "Whether A covers B, and their interiors meet", predicate, VESICA_CONTAINS},
    {"within", "A B", "Whether B contains A", predicate, VESICA_WITHIN},
    {"covers", "A B", "Whether no point of B lies outside A", predicate, VESICA_COVERS},
    {"covered-by", "A B", "Whether B covers A", predicate, VESICA_COVERED_BY},
    {"touches", "A B", "Whether they meet, and their interiors do not", predicate, VESICA_TOUCHES},
    {"crosses", "A B", "Whether one passes through the other", predicate, VESICA_CROSSES},
    {"overlaps", "A B", "Whether they share a part, and each has its own", predicate, VESICA_OVERLAPS},
    {"equals", "A B", "Whether they cover the same points", predicate, VESICA_EQUALS},
    {0},
};
