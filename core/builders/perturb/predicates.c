#include "builders/perturb/predicates.h"

#include "number/angle.h"

double construction_error(double radius, double magnitude)
{
    return ROUNDOFF * (32 * radius + 2 * magnitude);
}

// The least power of two with ε³ ≥ (12 η)² R. A cube root would differ from one C library to the next.
double resolution_bound(double radius, double magnitude)
{
    double least = 12 * construction_error(radius, magnitude);
    int exponent;
    frexp(least, &exponent);
    double bound = ldexp(1, exponent);
    while (bound * bound * bound < least * least * radius)
        bound *= 2;
    return bound;
}

double perturbation_bound(double resolution, double radius, double neighbours)
{
    return 40 * neighbours * (neighbours + 1) * sqrt(resolution * radius);
}

static Contact intersect_line(Locus circle, Locus line, double resolution, Point points[2])
{
    double distance = locus_distance(line, circle.centre), depth = circle.radius - distance;
    if (depth < resolution)
        return -depth >= resolution ? LOCI_APART : LOCI_UNSAFE;
    double half_chord = sqrt(depth * (circle.radius + distance));
    for (int i = 0; i < 2; i++) {
        double step = i ? half_chord : -half_chord;
        points[i] = line.kind == LOCUS_VERTICAL ? (Point){line.centre.x, circle.centre.y + step}
                                                : (Point){circle.centre.x + step, line.centre.y};
    }
    return LOCI_CROSS;
}

static Contact intersect_circle(Locus a, Locus b, double resolution, Point points[2])
{
    Point step = point_sub(b.centre, a.centre);
    double distance = point_norm(step), sum = a.radius + b.radius, difference = a.radius - b.radius;
    double outer_depth = sum - distance, inner_depth = distance - fabs(difference);
    if (lesser(outer_depth, inner_depth) <= -resolution)
        return LOCI_APART;
    double spread = inner_depth * (distance + fabs(difference));
    if (lesser(outer_depth, inner_depth) < resolution || spread < resolution * lesser(a.radius, b.radius))
        return LOCI_UNSAFE;
    // The foot and the height of the triangle of the centres and a vertex, by Heron's formula.
    double foot = (distance + difference * sum / distance) / 2;
    double height = sqrt(outer_depth * (sum + distance) * spread) / (2 * distance);
    Point along = {step.x / distance, step.y / distance};
    for (int i = 0; i < 2; i++)
        points[i] = point_add(a.centre, point_add(point_scale(along, foot),
                                                  point_scale(point_left(along), i ? height : -height)));
    return LOCI_CROSS;
}

Contact loci_intersect(Locus circle, Locus other, double resolution, Point points[2])
{
    return (other.kind == LOCUS_CIRCLE ? intersect_circle : intersect_line)(circle, other, resolution,
                                                                            points);
}

double locus_distance(Locus locus, Point point)
{
    Point step = point_sub(point, locus.centre);
    if (locus.kind == LOCUS_CIRCLE)
        return fabs(point_norm(step) - locus.radius);
    return fabs(locus.kind == LOCUS_VERTICAL ? step.x : step.y);
}

double locus_position(Locus locus, Point point)
{
    if (locus.kind == LOCUS_CIRCLE)
        return angle_of(point_sub(point, locus.centre));
    return locus.kind == LOCUS_VERTICAL ? point.y : point.x;
}
