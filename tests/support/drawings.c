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

const char STYLED_DXF[] =
    "0\nSECTION\n2\nTABLES\n0\nLTYPE\n2\nFOLD\n49\n2\n49\n-1\n0\nLAYER\n2\nCUT\n62\n1\n6\nFOLD\n"
        "0\nSTYLE\n2\nLABEL\n3\nisocp\n0\nENDSEC\n"
    "0\nSECTION\n2\nBLOCKS\n0\nBLOCK\n2\nMARK\n0\nLINE\n62\n0\n11\n1\n0\nTEXT\n7\nLABEL\n1\nup\n0\nENDBLK\n"
        "0\nENDSEC\n0\nSECTION\n2\nENTITIES\n"
    "0\nLWPOLYLINE\n8\nCUT\n70\n1\n43\n2\n10\n-3\n42\n1\n10\n3\n42\n1\n"
    "0\nCIRCLE\n420\n1193046\n40\n1\n"
    "0\nINSERT\n5\nA1\n62\n5\n66\n1\n2\nMARK\n10\n9\n0\nATTRIB\n2\nKIND\n1\noak\n0\nSEQEND\n"
    "0\nENDSEC\n0\nEOF\n";
// clang-format on

vesica_status copy_features(vesica_context *context, const vesica_drawing *drawing, vesica_dxf *dxf)
{
    vesica_status status = VESICA_OK;
    for (int64_t i = 0; i < vesica_drawing_count(drawing) && !status; i++) {
        const char *name, *text = NULL;
        for (int field = 0; !status && (name = vesica_drawing_field(drawing, field, NULL)); field++) {
            double number = 0;
            vesica_value_type type = vesica_drawing_value(drawing, i, field, &text, &number);
            status = vesica_dxf_add_value(context, dxf, name, type, text, number);
        }
        const unsigned char *wkb;
        size_t size;
        status = status ? status : vesica_drawing_feature(context, drawing, i, &wkb, &size, NULL);
        status = status ? status : vesica_dxf_add(context, dxf, wkb, size, NULL, 0);
    }
    return status;
}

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
