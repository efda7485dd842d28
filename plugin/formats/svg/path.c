// The grammar of path data.
#include "formats/svg/tracer.h"

typedef struct {
    Tracer *tracer;
    Scan *data;
    char command; ///< In upper case.
    bool is_relative;
    /// The degree of the last segment if it was a Bézier, and its last control point.
    int degree;
    Point handle;
} PathReader;

static bool read_points(PathReader *reader, Point *points, int count)
{
    for (int i = 0; i < count; i++) {
        if (!scan_number(reader->data, &points[i].x) || !scan_number(reader->data, &points[i].y))
            return false;
        points[i] = reader->is_relative ? point_add(reader->tracer->at, points[i]) : points[i];
    }
    return true;
}

/// Reads the end of a horizontal or a vertical line.
static bool read_ordinate(PathReader *reader, Point *to)
{
    double number, *ordinate = reader->command == 'H' ? &to->x : &to->y;
    if (!scan_number(reader->data, &number))
        return false;
    *ordinate = reader->is_relative ? *ordinate + number : number;
    return true;
}

/// A flag is one digit, so the next number may follow it at once.
static bool read_flag(Scan *data, bool *flag)
{
    *flag = scan_word(data, "1");
    bool is_read = *flag || scan_word(data, "0");
    scan_word(data, ",");
    return is_read;
}

static bool read_arc(PathReader *reader)
{
    Scan *data = reader->data;
    ArcShape shape;
    Point to;
    if (!scan_number(data, &shape.radii.x) || !scan_number(data, &shape.radii.y) ||
        !scan_number(data, &shape.rotation) || !read_flag(data, &shape.is_large) ||
        !read_flag(data, &shape.sweeps) || !read_points(reader, &to, 1))
        return false;
    tracer_arc(reader->tracer, shape, to);
    return true;
}

/// A smooth Bézier mirrors the handle of the one before, if that has the same degree.
static bool read_bezier(PathReader *reader, int degree_before)
{
    int degree = reader->command == 'C' || reader->command == 'S' ? 3 : 2;
    bool is_smooth = reader->command == 'S' || reader->command == 'T';
    Point at = reader->tracer->at;
    Point points[3] = {degree == degree_before ? point_add(at, point_sub(at, reader->handle)) : at};
    if (!read_points(reader, points + is_smooth, degree - is_smooth))
        return false;
    reader->degree = degree;
    reader->handle = points[degree - 2];
    tracer_bezier(reader->tracer, points, degree);
    return true;
}

/// Reads the numbers of one segment.
static bool read_step(PathReader *reader)
{
    Tracer *tracer = reader->tracer;
    Point to = tracer->at;
    int degree_before = reader->degree;
    reader->degree = 0;
    tracer->drifts = reader->is_relative || (tracer->drifts && strchr("HV", reader->command));
    if (reader->command == 'A')
        return read_arc(reader);
    if (strchr("CSQT", reader->command))
        return read_bezier(reader, degree_before);
    if (!(strchr("HV", reader->command) ? read_ordinate(reader, &to) : read_points(reader, &to, 1)))
        return false;
    if (reader->command == 'M') {
        tracer_move(tracer, to);
        reader->command = 'L';
    } else {
        tracer_line(tracer, to);
    }
    return true;
}

bool tracer_path(Tracer *tracer, Scan *data)
{
    PathReader reader = {tracer, .data = data};
    while (!scan_is_over(data) && tracer->status == STATUS_OK) {
        Scan step = *data;
        bool is_lower = *data->at >= 'a' && *data->at <= 'z';
        char letter = (char)(is_lower ? *data->at - 'a' + 'A' : *data->at);
        bool is_command = strchr(reader.command ? "MLHVCSQTAZ" : "M", letter);
        if (is_command) {
            reader.command = letter;
            reader.is_relative = is_lower;
            data->at++;
        }
        if (is_command && letter == 'Z') {
            tracer_close(tracer);
            reader.degree = 0;
        } else if (!reader.command || reader.command == 'Z' || !read_step(&reader)) {
            *data = step;
            return false;
        }
    }
    return true;
}
