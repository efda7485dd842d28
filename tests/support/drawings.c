#include "support/drawings.h"

#define XY(code, x, y) "1" #code "\n26000" #x "\n2" #code "\n12000" #y "\n"

// clang-format off
const char PLATE_DXF[] =
    "0\nSECTION\n2\nHEADER\n9\n$INSUNITS\n70\n4\n0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
    "0\nLWPOLYLINE\n8\nFa\xe7" "ade\n70\n1\n" XY(0, 00, 00) XY(0, 40, 00) XY(0, 40, 20) XY(0, 00, 20)
        "1001\nVESICA\n1000\nthickness\n1040\n1.5\n"
    "0\nCIRCLE\n" XY(0, 05, 10) "40\n2\n"
    "0\nELLIPSE\n" XY(0, 15, 10) "11\n4\n21\n0\n40\n0.5\n"
    "0\nSPLINE\n71\n3\n" XY(0, 25, 05) XY(0, 40, 05) XY(0, 25, 20) XY(0, 25, 05)
    "0\nTEXT\n0\nENDSEC\n0\nEOF\n";
// clang-format on

vesica_status layer_of_drawing(vesica_context *context, const vesica_drawing *drawing, vesica_layer **layer)
{
    vesica_status status = vesica_layer_new(context, layer);
    for (int64_t i = 0; i < vesica_drawing_count(drawing) && !status; i++) {
        const unsigned char *wkb;
        size_t size;
        status = vesica_drawing_feature(context, drawing, i, &wkb, &size, NULL);
        status = status ? status : vesica_layer_add(context, *layer, wkb, size);
    }
    return status;
}

int draw_piece(void *drafter, const unsigned char *wkb, size_t size, const int64_t *parents, size_t count)
{
    Drafter *to = drafter;
    size_t rows;
    const double *provenance = vesica_context_provenance(to->caller, &rows);
    if (to->dxf)
        to->status = vesica_dxf_add(to->context, to->dxf, wkb, size, provenance, rows);
    if (to->picture && !to->status)
        to->status = vesica_picture_add_piece(to->context, to->picture, wkb, size, parents, count);
    return to->status != VESICA_OK;
}
