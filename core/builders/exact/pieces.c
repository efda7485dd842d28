// Cuts claims into pieces: at the critical abscissae of their curves, at each other's ends, and
// where they leave the box. So the sweep meets no asymptote and no overlap.
#include "builders/exact/input.h"

#include <stdlib.h>

static int compare_abscissae(const void *a, const void *b)
{
    return abscissa_compare(*(Abscissa *const *)a, *(Abscissa *const *)b);
}

void abscissae_sort(Abscissae *cuts)
{
    qsort(cuts->at, cuts->count, sizeof *cuts->at, compare_abscissae);
    Index kept = 0;
    for (Index i = 0; i < cuts->count; i++)
        if (kept == 0 || cuts->at[kept - 1] != cuts->at[i])
            cuts->at[kept++] = cuts->at[i];
    cuts->count = kept;
}

static bool is_between(Abscissa *x, Abscissa *from, Abscissa *to)
{
    return abscissa_compare(from, x) <= 0 && abscissa_compare(x, to) <= 0;
}

static Status add_cut(ExactInput *input, Abscissa *x, Abscissae *cuts)
{
    return is_between(x, input->left, input->right) ? PUSH(&input->task->arena, *cuts, x) : STATUS_OK;
}

Status exact_input_add_criticals(ExactInput *input, const Component *component, Abscissae *cuts)
{
    for (int i = 0; i < component->critical_count; i++)
        TRY(add_cut(input, component->criticals[i].x, cuts));
    return STATUS_OK;
}

Status exact_input_add_intersections(ExactInput *input, const Component *a, const Component *b,
                                     Abscissae *cuts)
{
    ExactIntersections intersections = {0};
    if (a != b)
        TRY(algebra_intersections(&input->algebra, a, b, &intersections));
    for (int i = 0; i < intersections.count; i++)
        TRY(add_cut(input, intersections.at[i].x, cuts));
    return STATUS_OK;
}

static Status is_in_box(ExactInput *input, Site site, bool *inside)
{
    int from_bottom, from_top;
    TRY(sites_compare(&input->algebra, site, (Site){site.x, input->bottom, 0}, &from_bottom));
    TRY(sites_compare(&input->algebra, site, (Site){site.x, input->top, 0}, &from_top));
    *inside = from_bottom >= 0 && from_top <= 0 && is_between(site.x, input->left, input->right);
    return STATUS_OK;
}

Status exact_input_add_spot(ExactInput *input, Site site, Index input_curve)
{
    bool inside;
    TRY(is_in_box(input, site, &inside));
    return inside ? PUSH(&input->task->arena, input->spots, (Spot){site, input_curve}) : STATUS_OK;
}

/// The claims of one component.
typedef struct {
    ExactInput *input;
    const Component *component;
    List claims;
    Indices terms;
} CurveCutter;

/// The terms of the claims that hold a site. Over a critical abscissa, only polynomials are asked.
static Status label_site(CurveCutter *cutter, Site site, bool is_critical)
{
    cutter->terms.count = 0;
    for (Index i = 0; i < cutter->claims.count; i++) {
        Claim claim = cutter->input->claims.at[cutter->claims.at[i]];
        if ((claim.branch == ALL_BRANCHES || claim.branch == site.rank) &&
            !(is_critical && claim.is_parametric) && is_between(site.x, claim.from, claim.to))
            TRY(PUSH(&cutter->input->task->arena, cutter->terms, claim.term));
    }
    return STATUS_OK;
}

/// Adds the pieces between two neighbouring cuts.
static Status cut_slab(CurveCutter *cutter, Abscissa *from, Abscissa *to)
{
    ExactInput *input = cutter->input;
    const Component *component = cutter->component;
    Abscissa *sample;
    TRY(axis_between(&input->algebra.axis, from, to, &sample));
    int branches = component_count(component, sample);
    for (int branch = 0; branch < branches; branch++) {
        Site site = {sample, component, branch};
        bool inside = false;
        TRY(label_site(cutter, site, false));
        if (cutter->terms.count > 0)
            TRY(is_in_box(input, site, &inside));
        if (!inside)
            continue;
        ExactPiece piece = {
            .start = {from, component, component_limit(component, from, FROM_RIGHT, branch, branches)},
            .end = {to, component, component_limit(component, to, FROM_LEFT, branch, branches)},
            .branch = branch,
            .label = list_of(cutter->terms)};
        TRY(PUSH(&input->task->arena, input->pieces, piece));
        cutter->terms = (Indices){0};
    }
    return STATUS_OK;
}

/// No piece ends in an isolated point, so each point that might be one gets a spot.
static Status add_isolated_points(CurveCutter *cutter)
{
    for (int i = 0; i < cutter->component->critical_count; i++) {
        Abscissa *x = cutter->component->criticals[i].x;
        if (!is_between(x, cutter->input->left, cutter->input->right))
            continue;
        const Critical *critical = component_critical(cutter->component, x);
        for (Site site = {x, cutter->component, 0}; site.rank < critical->count; site.rank++) {
            TRY(label_site(cutter, site, true));
            if (cutter->terms.count > 0 && critical->multiple >> site.rank & 1)
                TRY(exact_input_add_spot(cutter->input, site, NONE));
        }
        TRY(task_poll(cutter->input->task));
    }
    return STATUS_OK;
}

static Status cut_component(CurveCutter *cutter, Abscissae *cuts)
{
    ExactInput *input = cutter->input;
    cuts->count = 0;
    for (Index i = 0; i < cutter->claims.count; i++) {
        TRY(add_cut(input, input->claims.at[cutter->claims.at[i]].from, cuts));
        TRY(add_cut(input, input->claims.at[cutter->claims.at[i]].to, cuts));
    }
    TRY(exact_input_add_criticals(input, cutter->component, cuts));
    TRY(exact_input_add_intersections(input, cutter->component, input->bottom, cuts));
    TRY(exact_input_add_intersections(input, cutter->component, input->top, cuts));
    abscissae_sort(cuts);
    for (Index i = 1; i < cuts->count; i++)
        TRY(cut_slab(cutter, cuts->at[i - 1], cuts->at[i]));
    return add_isolated_points(cutter);
}

Status exact_input_cut(ExactInput *input)
{
    Arena *arena = &input->task->arena;
    Pairs pairs = {0};
    for (Index i = 0; i < input->claims.count; i++)
        TRY(PUSH(arena, pairs, pair_of(input->claims.at[i].component->number, i)));
    Lists claims;
    TRY(lists_from_pairs(arena, pairs, input->algebra.components.count, &claims));
    CurveCutter cutter = {.input = input};
    Abscissae cuts = {0};
    for (Index i = 0; i < claims.count; i++) {
        cutter.component = input->algebra.components.at[i];
        cutter.claims = lists_get(claims, i);
        if (cutter.claims.count > 0)
            TRY(cut_component(&cutter, &cuts));
    }
    return STATUS_OK;
}
