-- What CREATE EXTENSION vesica defines. A change here also goes into a script vesica--OLD--NEW.sql beside this.
\echo Use "CREATE EXTENSION vesica" to load this file. \quit

-- New geometries ---------------------------------------------------------------------------------

CREATE FUNCTION vesica_intersection(a geometry, b geometry, tolerance float8 DEFAULT 0, grid float8 DEFAULT 0)
    RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_intersection' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_union(a geometry, b geometry, tolerance float8 DEFAULT 0, grid float8 DEFAULT 0)
    RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_union' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_difference(a geometry, b geometry, tolerance float8 DEFAULT 0, grid float8 DEFAULT 0)
    RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_difference' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_symdifference(a geometry, b geometry, tolerance float8 DEFAULT 0, grid float8 DEFAULT 0)
    RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_sym_difference' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_makevalid(geom geometry, method text DEFAULT 'winding',
        tolerance float8 DEFAULT 0, grid float8 DEFAULT 0) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_make_valid' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_buffer(geom geometry, distance float8, "join" text DEFAULT 'round',
        cap text DEFAULT 'round', mitre_limit float8 DEFAULT 5, side text DEFAULT 'both',
        tolerance float8 DEFAULT 0, grid float8 DEFAULT 0) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_buffer' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_bufferpasses(geom geometry, distance float8, passes bigint, "join" text DEFAULT 'round',
        cap text DEFAULT 'round', mitre_limit float8 DEFAULT 5, side text DEFAULT 'both',
        tolerance float8 DEFAULT 0, grid float8 DEFAULT 0) RETURNS TABLE (pass bigint, buffer geometry)
    AS 'MODULE_PATHNAME', 'sql_buffer_passes' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 10000 ROWS 10;
CREATE FUNCTION vesica_offset(geom geometry, distance float8, "join" text DEFAULT 'round',
        mitre_limit float8 DEFAULT 5, tolerance float8 DEFAULT 0, grid float8 DEFAULT 0) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_offset' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;

-- Questions and text -----------------------------------------------------------------------------

CREATE FUNCTION vesica_isvalid(geom geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_is_valid' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
CREATE FUNCTION vesica_invalidreason(geom geometry) RETURNS text
    AS 'MODULE_PATHNAME', 'sql_invalid_reason' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
CREATE FUNCTION vesica_relate(a geometry, b geometry) RETURNS text
    AS 'MODULE_PATHNAME', 'sql_relate' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_area(geom geometry) RETURNS float8
    AS 'MODULE_PATHNAME', 'sql_area' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
CREATE FUNCTION vesica_length(geom geometry) RETURNS float8
    AS 'MODULE_PATHNAME', 'sql_length' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 250;
CREATE FUNCTION vesica_astext(geom geometry) RETURNS text
    AS 'MODULE_PATHNAME', 'sql_as_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
CREATE FUNCTION vesica_fromtext(wkt text, srid integer DEFAULT 0) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_from_text' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 500;
CREATE FUNCTION vesica_version() RETURNS text
    AS 'MODULE_PATHNAME', 'sql_version' LANGUAGE c STABLE PARALLEL SAFE;

-- Indexes ----------------------------------------------------------------------------------------

CREATE FUNCTION _vesica_index_support(internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'sql_index_support' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION _vesica_search_window(geometry) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_search_window' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 250;
CREATE FUNCTION _vesica_box(geometry) RETURNS box
    AS 'MODULE_PATHNAME', 'sql_box' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 250;
CREATE FUNCTION _vesica_box_overlaps(geometry, box) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_box_overlaps' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 250;
CREATE FUNCTION _vesica_box_compress(internal) RETURNS internal
    AS 'MODULE_PATHNAME', 'sql_box_compress' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE;
CREATE FUNCTION _vesica_box_consistent(internal, geometry, smallint, oid, internal) RETURNS boolean
    AS 'gist_box_consistent' LANGUAGE internal IMMUTABLE STRICT PARALLEL SAFE;

-- Under the name &&, it would make PostGIS's `geometry && box3d` ambiguous.
CREATE OPERATOR &&@ (
    LEFTARG = geometry, RIGHTARG = box, FUNCTION = _vesica_box_overlaps, RESTRICT = areasel, JOIN = areajoinsel
);

-- PostgreSQL's own R-tree, on boxes that hold the true arcs.
CREATE OPERATOR CLASS vesica_ops FOR TYPE geometry USING gist AS
    STORAGE box,
    OPERATOR 3 &&@ (geometry, box),
    FUNCTION 1 _vesica_box_consistent(internal, geometry, smallint, oid, internal),
    FUNCTION 2 gist_box_union(internal, internal),
    FUNCTION 3 _vesica_box_compress(internal),
    FUNCTION 5 gist_box_penalty(internal, internal, internal),
    FUNCTION 6 gist_box_picksplit(internal, internal),
    FUNCTION 7 gist_box_same(box, box, internal);

-- Predicates -------------------------------------------------------------------------------------

CREATE FUNCTION vesica_disjoint(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_disjoint' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500;
CREATE FUNCTION vesica_intersects(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_intersects' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_contains(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_contains' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_within(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_within' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_covers(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_covers' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_coveredby(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_covered_by' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_touches(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_touches' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_crosses(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_crosses' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_overlaps(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_overlaps' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;
CREATE FUNCTION vesica_equals(a geometry, b geometry) RETURNS boolean
    AS 'MODULE_PATHNAME', 'sql_equals' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 2500
    SUPPORT _vesica_index_support;

-- The aggregate union ----------------------------------------------------------------------------

CREATE FUNCTION _vesica_union_step(internal, geometry) RETURNS internal
    AS 'MODULE_PATHNAME', 'sql_union_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 250;
CREATE FUNCTION _vesica_union_step(internal, geometry, float8, float8) RETURNS internal
    AS 'MODULE_PATHNAME', 'sql_union_step' LANGUAGE c IMMUTABLE PARALLEL SAFE COST 250;
CREATE FUNCTION _vesica_union_final(internal) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_union_final' LANGUAGE c IMMUTABLE STRICT PARALLEL SAFE COST 5000;

-- It has no partial form, whose result would depend on how the rows fell to the workers.
CREATE AGGREGATE vesica_union(geom geometry) (
    SFUNC = _vesica_union_step, STYPE = internal, FINALFUNC = _vesica_union_final, PARALLEL = SAFE
);
CREATE AGGREGATE vesica_union(geom geometry, tolerance float8, grid float8) (
    SFUNC = _vesica_union_step, STYPE = internal, FINALFUNC = _vesica_union_final, PARALLEL = SAFE
);

-- Whole layers -----------------------------------------------------------------------------------

-- The queries may call anything, also what is unsafe in a parallel plan.
CREATE FUNCTION vesica_overlay(operation text, input_query text, method_query text,
        tolerance float8 DEFAULT 0, grid float8 DEFAULT 0,
        keep_lower_dimensions boolean DEFAULT false, minimum_area float8 DEFAULT 0)
    RETURNS TABLE (input_id bigint, method_id bigint, geom geometry)
    AS 'MODULE_PATHNAME', 'sql_overlay' LANGUAGE c STABLE STRICT PARALLEL UNSAFE COST 10000;

CREATE FUNCTION vesica_coverage_clean(geom geometry, gapMaximumWidth float8 DEFAULT 0,
        snappingDistance float8 DEFAULT -1, overlapMergeStrategy text DEFAULT 'MERGE_LONGEST_BORDER',
        grid float8 DEFAULT 0) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_coverage_clean' LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_coverage_simplify(geom geometry, tolerance float8,
        simplifyBoundary boolean DEFAULT true, arcs boolean DEFAULT true,
        grid float8 DEFAULT 0) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_coverage_simplify' LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 5000;
CREATE FUNCTION vesica_fit_arcs(geom geometry, max_offset float8, min_vertices integer DEFAULT 4,
        max_step float8 DEFAULT 20, grid float8 DEFAULT 0) RETURNS geometry
    AS 'MODULE_PATHNAME', 'sql_fit_arcs' LANGUAGE c WINDOW IMMUTABLE PARALLEL SAFE COST 5000;
