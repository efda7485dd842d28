// A piece's key is its group.
#include "ops/dissolve.h"

#include "ops/inversion.h"
#include "ops/rejoin.h"

static Status ask(const void *user, Arena *arena, Cover cover, int dimension, Pairs *keys)
{
    (void)dimension;
    const Index *group_of = user;
    for (Index i = 0; i < cover.count; i++)
        if (group_of[pair_high(cover.at[i])] != NONE)
            TRY(PUSH(arena, *keys, group_of[pair_high(cover.at[i])]));
    return STATUS_OK;
}

static bool part_precedes(void *user, Index a, Index b)
{
    const Geometry *geometry = user;
    Path p = geometry->paths.at[a], q = geometry->paths.at[b];
    if (p.role != q.role)
        return p.role > q.role;
    for (Index i = 0; i < p.count && i < q.count; i++)
        if (!point_equal(geometry->points.at[p.first + i], geometry->points.at[q.first + i]))
            return point_precedes(geometry->points.at[p.first + i], geometry->points.at[q.first + i]);
    return p.count < q.count;
}

Status dissolve_order_parts(Arena *arena, const Geometry *from, Geometry *to)
{
    Indices firsts = {0};
    for (Index path = 0; path < from->paths.count; path++)
        if (from->paths.at[path].role != ROLE_HOLE)
            TRY(PUSH(arena, firsts, path));
    TRY(indices_sort(arena, firsts.at, firsts.count, part_precedes, (void *)from));
    TRY(geometry_reserve(arena, to, from->points.count));
    for (Index i = 0; i < firsts.count; i++)
        for (Index path = firsts.at[i], end = geometry_end_of_part(from, path); path < end; path++)
            TRY(geometry_copy_path(arena, to, from, path));
    arena_release(arena, firsts.at);
    return STATUS_OK;
}

typedef struct {
    Extractor extractor;
    const PieceConsumer *consumer;
    Lineage lineage;
    Geometry extracted, out;
    Indices nodes;
} UnionWriter;

static Status give(UnionWriter *writer)
{
    return writer->consumer->take(writer->consumer->user, writer->extractor.task, &writer->out,
                                  (List){writer->lineage.parents, 1}, NULL);
}

/// The half-edges of a path of the piece last extracted, whose rings come first and whose lines come next.
static List halves_of_path(const UnionWriter *writer, Index path, Index ring_count)
{
    const Extractor *extractor = &writer->extractor;
    if (path < ring_count)
        return (List){extractor->ring_builder.halves.at + extractor->ring_builder.rings.at[path].first,
                      extractor->ring_builder.rings.at[path].count};
    return writer->extracted.paths.at[path].role == ROLE_LINE
               ? line_builder_line(&extractor->line_builder, path - ring_count)
               : (List){0};
}

static Status give_parts(UnionWriter *writer, Index ring_count)
{
    const Geometry *extracted = &writer->extracted;
    const LabelledMap *labelled = writer->extractor.labelled;
    Arena *arena = &writer->extractor.task->arena;
    for (Index path = 0; path < extracted->paths.count;) {
        geometry_restart(&writer->out);
        writer->nodes.count = 0;
        for (Index end = geometry_end_of_part(extracted, path); path < end; path++) {
            TRY(geometry_copy_path(arena, &writer->out, extracted, path));
            List halves = halves_of_path(writer, path, ring_count);
            for (Index i = 0; i < halves.count; i++)
                if (labelled_map_is_node(labelled, map_origin(&labelled->map, halves.at[i])))
                    TRY(PUSH(arena, writer->nodes, map_origin(&labelled->map, halves.at[i])));
        }
        TRY(extract_piece(&writer->extractor, (Piece){.cells[0] = list_of(writer->nodes)}, &writer->lineage,
                          &writer->out));
        TRY(give(writer));
    }
    return STATUS_OK;
}

static Status give_union(UnionWriter *writer, Piece piece, bool is_partial)
{
    writer->lineage.parents[0] = pair_low(piece.key);
    geometry_restart(&writer->extracted);
    TRY(extract_piece(&writer->extractor, piece, &writer->lineage, &writer->extracted));
    if (is_partial)
        return give_parts(writer, piece.cells[2].count ? writer->extractor.ring_builder.rings.count : 0);
    geometry_restart(&writer->out);
    TRY(dissolve_order_parts(&writer->extractor.task->arena, &writer->extracted, &writer->out));
    return give(writer);
}

Status dissolve(Task *task, Precision precision, GroupedGeometry *grouped, bool is_partial,
                const PieceConsumer *consumer)
{
    LabelledMap labelled;
    TRY(cascade_thin_out(task, precision, grouped));
    TRY(labelled_map_build(task, &grouped->geometry, precision, &labelled));
    return dissolve_labelled(task, precision, &labelled, grouped, is_partial, consumer);
}

Status dissolve_labelled(Task *task, Precision precision, const LabelledMap *labelled,
                         GroupedGeometry *grouped, bool is_partial, const PieceConsumer *consumer)
{
    Selection selection;
    double rejoining = 0;
    TRY(settle_inversions(task, &labelled, 0));
    TRY(select_pieces(task, labelled, (Rule){ask, grouped->group_of.at, false}, &selection));
    UnionWriter writer = {.consumer = consumer,
                          .lineage = {.parents = {NONE, NONE},
                                      .group_of = grouped->group_of.at,
                                      .merges = !geometry_has_ordinates(&grouped->geometry)}};
    TRY(extractor_init(task, labelled, &writer.extractor));
    if (!is_partial)
        TRY(rejoin_edges(task, labelled, selection, grouped->group_of.at, precision_epsilon(precision),
                         &writer.extractor.joins, &rejoining));
    grouped->error_bound += labelled->map.error_bound + rejoining;
    for (Index i = 0; i < selection.count; i++)
        if (consumer_wants(consumer, pair_low(selection.at[i].key)))
            TRY(give_union(&writer, selection.at[i], is_partial));
    return STATUS_OK;
}
