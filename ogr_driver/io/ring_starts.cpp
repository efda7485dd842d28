#include "io/ring_starts.h"

#include <algorithm>
#include <cmath>
#include <memory>
#include <ogr_geometry.h>
#include <vector>

namespace
{

using Pieces = std::vector<std::unique_ptr<OGRSimpleCurve>>;

/// Adds a line whole, and each arc of a circular string by itself.
void addPieces(const OGRSimpleCurve &curve, Pieces &pieces)
{
    if (!curve.hasCurveGeometry()) {
        pieces.emplace_back(curve.clone());
        return;
    }
    for (int i = 0; i + 2 < curve.getNumPoints(); i += 2) {
        pieces.push_back(std::make_unique<OGRCircularString>());
        for (int k = i; k <= i + 2; k++) {
            OGRPoint point;
            curve.getPoint(k, &point);
            pieces.back()->addPoint(&point);
        }
    }
}

/// Twice the signed area between a piece and the point x, y.
double sweptArea(const OGRSimpleCurve &piece, double x, double y)
{
    auto cross = [&](int i, int k) {
        return (piece.getX(i) - x) * (piece.getY(k) - y) - (piece.getY(i) - y) * (piece.getX(k) - x);
    };
    double area = 0;
    if (!piece.hasCurveGeometry()) {
        for (int i = 1; i < piece.getNumPoints(); i++)
            area += cross(i - 1, i);
        return area;
    }
    double ux = piece.getX(1) - piece.getX(0), uy = piece.getY(1) - piece.getY(0);
    double vx = piece.getX(2) - piece.getX(1), vy = piece.getY(2) - piece.getY(1);
    double half = std::atan2(ux * vy - uy * vx, ux * vx + uy * vy), sine = std::sin(half);
    double segment = std::abs(half) < 1e-3 ? half / 3 : (2 * half - std::sin(2 * half)) / (4 * sine * sine);
    return cross(0, 2) + segment * (std::pow(ux + vx, 2) + std::pow(uy + vy, 2));
}

OGRCurve *mendedRing(const OGRCurve &ring)
{
    enum { MOST_TRIES = 8 };
    Pieces pieces;
    if (wkbFlatten(ring.getGeometryType()) == wkbCompoundCurve)
        for (const OGRCurve *curve : *ring.toCompoundCurve())
            addPieces(*curve->toSimpleCurve(), pieces);
    else if (ring.hasCurveGeometry())
        addPieces(*ring.toSimpleCurve(), pieces);
    double area = 0;
    for (const auto &piece : pieces)
        area += piece->IsEmpty() ? 0 : sweptArea(*piece, pieces[0]->getX(0), pieces[0]->getY(0));
    bool isMisjudged = pieces.size() > 1 && (ring.isClockwise() != 0) != (area < 0);
    for (size_t tries = 1; isMisjudged && tries < std::min<size_t>(pieces.size(), MOST_TRIES); tries++) {
        std::rotate(pieces.begin(), pieces.begin() + 1, pieces.end());
        auto turned = std::make_unique<OGRCompoundCurve>();
        for (const auto &piece : pieces)
            turned->addCurve(piece.get());
        if ((turned->isClockwise() != 0) == (area < 0))
            return turned.release();
    }
    return ring.clone();
}

} // namespace

void ring_starts_mend(OGRGeometryH handle)
{
    OGRGeometry *geometry = OGRGeometry::FromHandle(handle);
    OGRwkbGeometryType type = wkbFlatten(geometry->getGeometryType());
    if (type == wkbMultiSurface)
        for (OGRSurface *surface : *geometry->toMultiSurface())
            ring_starts_mend(OGRGeometry::ToHandle(surface));
    if (type != wkbCurvePolygon || geometry->IsEmpty())
        return;
    OGRCurvePolygon *polygon = geometry->toCurvePolygon();
    std::vector<OGRCurve *> rings;
    for (const OGRCurve *ring : *polygon)
        rings.push_back(mendedRing(*ring));
    polygon->empty();
    for (OGRCurve *ring : rings)
        if (polygon->addRingDirectly(ring) != OGRERR_NONE)
            delete ring;
}
