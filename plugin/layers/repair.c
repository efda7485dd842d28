// Reading a geometry by a method of repair.
#include "layers/repair.h"

#include "formats/wkb/wkb.h"
#include "geometry/provenance.h"

Status repair_read(Task *task, const vesica_context *context, const void *wkb, size_t size, Index feature,
                   const Rerouting *rerouting, Reading *reading)
{
    Geometry members = {.feature_count = 1};
    Faults faults = {0};
    Rerouting own;
    *reading = (Reading){.geometry.feature_count = 1};
    TRY(wkb_read_members(task, wkb, size, &members, &reading->dimension, &faults));
    if (context->traces)
        TRY(provenance_begin(&task->arena, &members, 0, 0, feature));
    if (!rerouting)
        TRY(rerouting_plan(task, &members, context->overlap_tolerance, &own));
    TRY(rerouting_apply(task, rerouting ? rerouting : &own, &members, &reading->error_bound));
    reading->is_rerouted = reading->error_bound > 0;
    if (!faults.count)
        TRY(validity_check(task, &members, 1, &faults));
    // The members of a collection are written anew as one geometry, in which they may not overlap.
    reading->is_valid = !faults.count && !(reading->is_rerouted && members.feature_count > 1);
    RepairMethod method = (RepairMethod)context->repair_method;
    if (!reading->is_valid && method != REPAIR_WINDING) {
        double error_bound = 0;
        TRY(repair_redraw(task, &members, method, &reading->geometry, &error_bound));
        reading->error_bound += error_bound;
        return STATUS_OK;
    }
    reading->geometry = members;
    reading->geometry.feature_count = 1;
    for (Index path = 0; path < members.paths.count; path++)
        reading->geometry.paths.at[path].feature = 0;
    return reading->is_valid ? STATUS_OK : repair_measure_loss(task, &reading->geometry, &reading->loss);
}

Status repair_warn(vesica_context *context, Loss loss)
{
    if (!loss.rings)
        return STATUS_OK;
    bool is_one = loss.rings == 1;
    return context_warn(
        context,
        "dropped %llu %s, with an area of %.10g%s at %.15g %.15g: make-valid keeps such rings with --method "
        "linework, or with --method structure unless they touch the shell",
        (unsigned long long)loss.rings,
        is_one ? "ring that lies outside its shell" : "rings that lie outside their shells", loss.area,
        is_one ? "," : " in all, the first", loss.place.x, loss.place.y);
}
