// How much an SVG file may hold. docs/svg.md states each of these.
#ifndef VESICA_SVG_BOUNDS_H
#define VESICA_SVG_BOUNDS_H

enum {
    MAX_SVG_BYTES = 1 << 30,
    /// Of elements within elements, those that `use` brings in included.
    MAX_SVG_DEPTH = 256,
    /// Older releases of expat recurse once for each entity that another refers to.
    MAX_XML_ENTITIES = 1000,
    /// Entities and default attributes may make a file this many times as long, or `FREE_XML_BYTES` long.
    MAX_XML_GROWTH = 10,
    FREE_XML_BYTES = 8 << 20,
    /// The markup that `use` may add.
    MAX_USE_BYTES = 64 << 20,
    /// The steps that matching style sheets may take, on average, for each element and each selector.
    MAX_STYLE_STEPS = 1000,
};

#define MAX_SVG_COORDINATE 1e60

#endif
