"""The PostgreSQL extension, in a server of its own."""
import contextlib
import math
import os
import random
import re
import signal
import subprocess
import threading
import time
from pathlib import Path

import pytest
from pages import examples
from postgres import obstacle, private_server
from runs import BOW_TIE, BUILD, ROOT, SHARED, SWISS, box, disk, needs_shared
from shapes import LEFT, LENS, RIGHT, close

import vesica

if "VESICA_SANITIZED" in os.environ:
    pytestmark = pytest.mark.skip(reason="the server runs only in a build without sanitizers")
elif reason := obstacle(BUILD):
    pytestmark = pytest.mark.skip(reason=reason)
else:
    import psycopg2
    from psycopg2 import errors

VERSION = re.search(r"project\(vesica VERSION (\S+)", (ROOT / "CMakeLists.txt").read_text())[1]
INDEXED = "intersects contains within covers coveredby touches crosses overlaps equals".split()


class Session:
    def __init__(self, server, database="postgres"):
        self.connection = psycopg2.connect(server.source(database))
        self.connection.autocommit = True
        self.process = Path("/proc") / str(self.connection.get_backend_pid())

    def rows(self, query, *values):
        cursor = self.connection.cursor()
        cursor.execute(query, values or None)
        return cursor.description and cursor.fetchall()

    def value(self, expression, *values):
        ((value,),) = self.rows(f"SELECT {expression}", *values)
        return value

    def text(self, expression, *values):
        return self.value(f"ST_AsEWKT({expression})", *values)

    def plan(self, query):
        return "\n".join(line for (line,) in self.rows(f"EXPLAIN {query}"))

    def table(self, name, wkts, srid=2056):
        """Its ids count from 1."""
        self.rows(f"""CREATE TABLE {name} AS SELECT id, vesica_fromtext(wkt, %s) AS geom
                      FROM unnest(%s::text[]) WITH ORDINALITY AS given(wkt, id)""", srid, list(wkts))

    def kilobytes(self, kind):
        return int(re.search(rf"{kind}:\s*(\d+)", (self.process / "status").read_text())[1])


@pytest.fixture(scope="module")
def server():
    with private_server(BUILD) as server:
        server.psql("CREATE EXTENSION vesica CASCADE")
        yield server


@pytest.fixture
def db(server):
    """A session, whose tables go when the test ends."""
    session = Session(server)
    session.rows("DROP SCHEMA IF EXISTS test CASCADE; CREATE SCHEMA test; SET search_path = test, public")
    with contextlib.closing(session.connection):
        yield session


def overlay(operation, options="", tables=("a", "b")):
    return f"vesica_overlay('{operation}', 'TABLE {tables[0]}', 'TABLE {tables[1]}'{options})"


# Functions ------------------------------------------------------------------------------------

def test_each_function_of_sqlite_is_there(db):
    names = set(re.findall(r'"(Vesica_\w+)"', "".join(map(Path.read_text, ROOT.glob("plugin/sqlite/*.c")))))
    assert names and {(name.lower(),) for name in names} <= set(db.rows("SELECT proname FROM pg_proc"))


@pytest.mark.parametrize("name, area", [
    ("intersection", LENS), ("union", 2 * math.pi - LENS),
    ("difference", math.pi - LENS), ("symdifference", 2 * (math.pi - LENS))])
def test_boolean_keeps_arcs_and_srid(db, name, area):
    assert db.rows(f"""SELECT vesica_area(g), ST_HasArc(g), ST_SRID(g)
                       FROM vesica_{name}(vesica_fromtext(%s, 2056), vesica_fromtext(%s, 2056)) AS g""",
                   LEFT, RIGHT) == [(close(area), True, 2056)]


@pytest.mark.parametrize("expression, value", [
    (f"vesica_length('{LEFT}')", close(2 * math.pi)),
    (f"vesica_relate('{LEFT}', '{RIGHT}')", "212101212"),
    (f"vesica_isvalid('{LEFT}')", True),
    (f"vesica_isvalid('{BOW_TIE}')", False),
    (f"vesica_invalidreason('{LEFT}')", None),
    (f"vesica_invalidreason('{BOW_TIE}') IS NULL", False),
    (f"vesica_area(vesica_makevalid('{BOW_TIE}', 'LINEWORK'))", 2),
    ("vesica_area(vesica_buffer('POINT(0 0)', 2))", close(4 * math.pi)),
    (f"vesica_area(vesica_buffer('{box(0, 0, 1, 1)}', 1, join => 'miter'))", 9),
    ("vesica_area(vesica_buffer('LINESTRING(0 0,4 0)', 1, 'round', 'square'))", 12),
    ("ST_YMax(vesica_buffer('LINESTRING(0 0,4 0)', 1, side => 'right'))", 0),
    ("vesica_astext(vesica_offset('LINESTRING(0 0,4 0,4 4)', -1, 'mitre'))", "LINESTRING (0 -1, 5 -1, 5 4)"),
    (f"array_agg(ARRAY[pass, vesica_area(buffer)]) FROM vesica_bufferpasses('{box(0, 0, 5, 5)}', -1, 9)",
     [[1, 9], [2, 1]]),
    ("vesica_astext(ST_Point(0.1::float8 + 0.2, 1))", "POINT (0.30000000000000004 1)"),
    ("ST_SRID(vesica_fromtext(' srid=2056;POINT(1 2)'))", 2056),
    ("ST_SRID(vesica_fromtext('POINT(1 2)'))", 0),
    (f"vesica_intersection('{LEFT}', NULL)", None),
    (f"ST_AsEWKT(vesica_intersection('SRID=4326;{LEFT}', 'SRID=4326;{disk(9, 9, 1)}'))",
     "SRID=4326;POLYGON EMPTY"),
    (f"vesica_area(vesica_intersection('{box(0, 0, 1.26, 1)}', '{box(0, 0, 2, 2)}', grid => 0.5))", 1.5),
    (f"ST_NumGeometries(vesica_union('{box(0, 0, 1, 1)}', '{box(1.001, 0, 2, 1)}', tolerance => 0.01))",
     1),
    ("vesica_version()", VERSION),
])
def test_function_gives(db, expression, value):
    assert db.value(expression) == value


@pytest.mark.parametrize("wkt", ["POINT(1 2 3)", "POINTM(1 2 3)", "CIRCULARSTRING(0 0 1 2,1 1 3 4,2 0 5 6)",
                                 "MULTIPOINT(1 2 3,4 5 6)", "POINT EMPTY", "GEOMETRYCOLLECTION EMPTY",
                                 "GEOMETRYCOLLECTION(POINT(9 9 1),LINESTRING(0 0 1,1 1 2))"])
def test_heights_measures_and_srid_come_back(db, wkt):
    wkt = f"SRID=2056;{wkt}"
    assert db.text("vesica_makevalid(%s)", wkt) == wkt
    assert db.text("vesica_fromtext(vesica_astext(%s), 2056)", wkt) == wkt


def test_warning_reaches_the_client(db):
    db.value("vesica_makevalid('POLYGON((0 0,1 0,1 1,0 0),(5 5,6 5,6 6,5 5))')")
    assert re.match("WARNING: +vesica_makevalid: dropped 1 ring", db.connection.notices[-1])


HERE, THERE = "'SRID=2056;POINT(0 0)'::geometry", "'SRID=4326;POINT(0 0)'::geometry"
BOTH = f"FROM (VALUES ({HERE}), ({HERE}), ({HERE}), ({THERE})) AS t(g)"


@pytest.mark.parametrize("expression, message", [
    (f"vesica_union({HERE}, {THERE})", "vesica_union: .* mixed SRIDs, 2056 and 4326"),
    (f"vesica_relate({HERE}, 'POINT(0 0)')", "mixed SRIDs, 2056 and 0"),
    (f"vesica_intersects({HERE}, g) {BOTH}", "mixed SRIDs"),
    (f"vesica_union(g) {BOTH}", "^vesica_union: .* mixed SRIDs"),
    (f"vesica_fit_arcs(g, 1) OVER () {BOTH}", "mixed SRIDs"),
    (f"vesica_overlay('clip', $$SELECT 1, {HERE}$$, $$SELECT 1, {THERE}$$)", "mixed SRIDs"),
    ("vesica_fromtext('SRID=2056;POINT(0 0)', 4326)", "mixed SRIDs"),
    ("vesica_fromtext('POINT(0')", "vesica_fromtext: "),
    ("vesica_area(ST_MakeLine(ST_Point('NaN', 0), ST_Point(1, 1)))", "vesica_area: "),
    (f"vesica_buffer({HERE}, 1, 'sharp')", "the join must be 'round', 'mitre' or 'bevel'"),
    (f"vesica_buffer({HERE}, 'NaN')", "distance"),
    (f"vesica_bufferpasses({HERE}, 1, 0)", "at least 1"),
    (f"vesica_union({HERE}, {HERE}, grid => -1)", "the grid must be"),
    (f"vesica_coverage_clean({HERE}, 0, 0, 'MERGE') OVER ()", "'MERGE_LONGEST_BORDER'"),
    ("vesica_overlay('cut', '', '')", "the operation must be 'intersection', "),
    ("vesica_overlay('clip', 'SELECT 1', '')", "the input query must give two columns"),
    (f"vesica_overlay('clip', $$SELECT 1, {HERE}$$, 'SELECT 1, 2')", "the method query must give two"),
    (f"vesica_overlay('clip', $$SELECT 'a', {HERE}$$, '')", "must be integers, not text"),
    (f"vesica_overlay('clip', $$SELECT NULL::int, {HERE}$$, '')", "an id of the input query is NULL"),
    ("vesica_overlay('clip', 'SELECT FROM nowhere', '')", '"nowhere" does not exist'),
    ("vesica_overlay('clip', '', '')", "cannot open"),
])
def test_bad_input_is_an_error_that_the_session_survives(db, expression, message):
    with pytest.raises(psycopg2.Error, match=message):
        db.rows(f"SELECT {expression}")
    assert db.value("vesica_area(%s)", LEFT) == close(math.pi)


def test_aggregate_unites_each_group_and_each_frame(db):
    db.table("a", [LEFT, RIGHT, None, "POLYGON EMPTY"])
    assert db.rows("""SELECT vesica_area(vesica_union(geom)), ST_SRID(vesica_union(geom))
                      FROM a GROUP BY greatest(id, 2) ORDER BY min(id)""") == [
        (close(2 * math.pi - LENS), 2056), (None, None), (0, 2056)]
    assert db.rows("SELECT vesica_area(vesica_union(geom) OVER (ORDER BY id)) FROM a WHERE id < 3") == [
        (close(math.pi),), (close(2 * math.pi - LENS),)]
    assert db.value("vesica_union(geom) FROM a WHERE false") is None


def test_aggregate_takes_a_tolerance_a_grid_and_more_rows_than_its_memory(db):
    db.rows("SET vesica.memory = '1MB'")
    assert db.rows("""SELECT vesica_area(g), ST_NRings(g) FROM (
                          SELECT vesica_union(ST_MakeEnvelope(x, y, x + 0.999, y + 0.999), 0.01, 0.5) g
                          FROM generate_series(1, 120) x, generate_series(1, 120) y) u""") == [(120 * 120, 1)]


# Predicates and indexes -----------------------------------------------------------------------

def join(name, inner="b"):
    return f"SELECT a.id, b.id FROM a JOIN {inner} b ON vesica_{name}(a.geom, b.geom) ORDER BY 1, 2"


def scattered(seed):
    pick = random.Random(seed).randrange
    kinds = (disk, lambda x, y, r: box(x, y, x + r, y + r), lambda x, y, r: f"POINT({x} {y})",
             lambda x, y, r: f"CIRCULARSTRING({x} {y},{x + r} {y + r},{x + 2 * r} {y})")
    return [kinds[pick(4)](pick(8), pick(8), pick(1, 4)) for _ in range(40)]


@pytest.mark.parametrize("method", ["gist (geom)", "spgist (geom)", "gist (geom vesica_ops)"])
def test_index_finds_what_a_scan_finds(db, method):
    db.table("a", scattered(1))
    db.table("b", [*scattered(1)[:9], *scattered(2), None, "POINT EMPTY"])
    scanned = {name: db.rows(join(name)) for name in INDEXED}
    db.rows(f"CREATE INDEX boxes ON b USING {method}; SET enable_seqscan = off")
    for name in INDEXED:
        assert "boxes" in db.plan(join(name))
        assert scanned[name] and db.rows(join(name)) == scanned[name]
    assert "boxes" in db.plan(f"SELECT id FROM b WHERE vesica_within(geom, 'SRID=2056;{LEFT}')")
    assert "Index Cond" not in db.plan(join("disjoint"))


def test_prepared_operands_answer_as_the_library_does(db):
    a, b = scattered(3), scattered(4)
    db.table("a", a)
    db.table("b", b)
    for name in (*INDEXED, "disjoint"):
        pairs = [(i, j) for i, x in enumerate(a, 1) for j, y in enumerate(b, 1)
                 if vesica.predicate(name.replace("coveredby", "covered_by"), x, y)]
        for outer, inner in ("ab", "ba"):
            assert pairs == db.rows(f"""SELECT a.id, b.id FROM {outer}, LATERAL (
                SELECT id FROM {inner} WHERE vesica_{name}(a.geom, b.geom) OFFSET 0) {inner} ORDER BY 1, 2""")


def test_large_operands_are_told_apart(db):
    db.rows("""CREATE TABLE b (id int, geom geometry); ALTER TABLE b ALTER geom SET STORAGE EXTERNAL;
               INSERT INTO b SELECT id, ST_Buffer(ST_Point(0, 0), id, 40) FROM generate_series(1, 140) id""")
    assert db.rows("""SELECT (SELECT count(*) FROM b WHERE vesica_within(ST_Point(x + 0.5, 0), geom))
                      FROM generate_series(0, 140, 35) x""") == [(140,), (105,), (70,), (35,), (0,)]


def test_planner_chooses_the_index_by_itself(db):
    db.rows("""CREATE TABLE b AS SELECT x * 50 + y AS id, ST_MakeEnvelope(x, y, x + 1, y + 1) AS geom
               FROM generate_series(0, 49) x, generate_series(0, 49) y;
               CREATE INDEX ON b (geom); CREATE INDEX boxes ON b USING gist (geom); ANALYZE b""")
    query = f"SELECT id FROM b WHERE vesica_intersects('{disk(9.5, 9.5, 0.6)}', geom)"
    assert "boxes" in db.plan(query) and len(db.rows(query)) == 5
    assert "Index Cond" not in db.plan("SELECT id FROM b WHERE vesica_intersects(geom, ST_Centroid(geom))")


# An arc, a line that crosses only its bulge, and whether an index of PostGIS's is promised to find that.
BULGES = {
    "past the three points": ("CIRCULARSTRING(-5 0,-4 3,5 0)", "LINESTRING(0 4.9,0 6)", True),
    "a kerb in degrees": ("CIRCULARSTRING(0 0,4e-5 4e-5,8e-5 0)", "LINESTRING(4e-5 3e-5,4e-5 5e-5)", True),
    "long and flat": ("CIRCULARSTRING(0 0,5 1e-10,10 0)", "LINESTRING(5 5e-11,5 1)", True),
    "a through point at the end": ("CIRCULARSTRING(0 0,1e-18 1e-9,2 0)", "LINESTRING(1 0.5,1 2)", False),
    "all but closed": ("CIRCULARSTRING(0 0,1 1,1e-9 0)", "LINESTRING(0 1.9,0 2.1)", False),
}


@pytest.mark.parametrize("case", BULGES)
def test_boxes_hold_the_bulge(db, case):
    arc, line, is_promised = BULGES[case]
    db.table("a", [line])
    db.table("b", [arc])
    assert db.rows(join("crosses")) == [(1, 1)]
    if case != "past the three points":
        assert not db.value("a.geom && b.geom FROM a, b"), "PostGIS's box holds this arc now"
    db.rows("SET enable_seqscan = off")
    indexes = ["a USING gist (geom)", "b USING gist (geom vesica_ops)", "b USING gist (geom)"]
    for index in indexes if is_promised else indexes[:2]:
        db.rows(f"CREATE INDEX boxes ON {index}")
        assert "Index Cond" in db.plan(join("crosses")) and db.rows(join("crosses")) == [(1, 1)]
        db.rows("DROP INDEX boxes")


def test_own_index_is_sound_and_grows_with_its_table(db):
    assert db.value("amvalidate(oid) FROM pg_opclass WHERE opcname = 'vesica_ops'")
    db.rows("""CREATE TABLE b (geom geometry); CREATE INDEX ON b USING gist (geom vesica_ops);
               INSERT INTO b SELECT ST_Point(x, y) FROM generate_series(0, 49) x, generate_series(0, 49) y;
               INSERT INTO b VALUES ('POINT EMPTY'); SET enable_seqscan = off""")
    assert db.value("count(*) FROM b WHERE vesica_covers(%s, geom)", disk(20, 20, 5)) == 81
    assert db.value("count(*) FROM b WHERE vesica_equals(geom, 'POINT EMPTY')") == 1


# Whole layers ---------------------------------------------------------------------------------

BOTH_PARTS, LEFT_PART, RIGHT_PART = (2, 1, LENS), (2, None, math.pi - LENS), (None, 1, math.pi - LENS)


@pytest.mark.parametrize("operation, pieces", [
    ("intersection", [BOTH_PARTS]), ("UNION", [BOTH_PARTS, LEFT_PART, RIGHT_PART]),
    ("sym_difference", [LEFT_PART, RIGHT_PART]), ("sym-difference", [LEFT_PART, RIGHT_PART]),
    ("identity", [BOTH_PARTS, LEFT_PART]), ("update", [LEFT_PART, (None, 1, math.pi)]),
    ("clip", [(2, None, LENS)]), ("erase", [LEFT_PART])])
def test_overlay_gives_pieces_with_their_ids(db, operation, pieces):
    db.table("a", [None, LEFT])
    db.table("b", [RIGHT])
    assert db.rows(f"""SELECT input_id, method_id, vesica_area(geom), ST_SRID(geom)
                       FROM {overlay(operation)} ORDER BY 1, 2""") == [
        (*ids, close(area), 2056) for *ids, area in pieces]


def test_overlay_takes_options(db):
    db.table("a", [box(0, 0, 1, 1)])
    db.table("b", [box(1, 0, 2, 1), box(-1, 0, 0.001, 1)])
    for options, ids in [("", [2]), (", tolerance => 0.01", None), (", grid => 0.5", None),
                         (", keep_lower_dimensions => true", [1, 2])]:
        pieces = overlay("intersection", options)
        assert db.value(f"array_agg(method_id ORDER BY method_id) FROM {pieces}") == ids
    assert db.value(f"count(*) FROM {overlay('identity', ', minimum_area => 0.01')}") == 1


def test_overlay_takes_any_integer_empty_queries_and_another_overlay(db):
    db.table("a", [LEFT])
    db.table("b", [RIGHT])
    assert db.rows(f"""SELECT input_id, method_id FROM vesica_overlay('intersection',
                       $$SELECT -2::smallint, geom FROM {overlay('clip')}$$,
                       'SELECT 1::bigint << 40, geom FROM b')""") == [(-2, 1 << 40)]
    assert db.value("count(*) FROM vesica_overlay('union', 'TABLE a', 'TABLE b LIMIT 0')") == 1


@pytest.mark.parametrize("query", [
    "DELETE FROM a RETURNING *", "WITH d AS (DELETE FROM a RETURNING *) TABLE d",
    "TABLE a; DELETE FROM a", "SELECT wipe(), geom FROM a"])
def test_overlay_writes_nothing(db, query):
    db.table("a", [LEFT])
    db.rows("CREATE FUNCTION wipe() RETURNS int LANGUAGE sql AS 'DELETE FROM a; SELECT 1'")
    with pytest.raises(psycopg2.Error, match="non-volatile|read-only|multi-query"):
        db.rows("SELECT vesica_overlay('clip', %s, 'TABLE a')", query)
    db.rows(f"CREATE TABLE b AS SELECT * FROM {overlay('clip', tables='aa')}; INSERT INTO a TABLE a")
    assert db.value("count(*) FROM a") == 2


def test_overlay_has_the_rights_of_its_caller(db):
    db.table("a", [LEFT, RIGHT])
    db.table("b", [LEFT])
    db.rows("""CREATE ROLE clerk; GRANT USAGE ON SCHEMA test TO clerk; GRANT SELECT ON a TO clerk;
               ALTER TABLE a ENABLE ROW LEVEL SECURITY; CREATE POLICY own ON a USING (id = 2);
               SET ROLE clerk""")
    assert db.rows(f"SELECT input_id, method_id FROM {overlay('intersection', tables='aa')}") == [(2, 2)]
    with pytest.raises(errors.InsufficientPrivilege):
        db.rows(f"SELECT {overlay('clip')}")


def areas(db, call, window=""):
    return [area for (area,) in db.rows(f"SELECT vesica_area({call} OVER ({window})) FROM a ORDER BY id")]


def test_clean_takes_the_arguments_of_postgis(db):
    db.table("a", [LEFT, None, RIGHT, "POLYGON EMPTY", disk(0, 0, 0.1)])
    by_order = "vesica_coverage_clean(geom, overlapMergeStrategy => 'MERGE_MIN_INDEX')"
    assert areas(db, by_order, "ORDER BY id") == [close(math.pi), None, close(math.pi - LENS), 0, 0]
    assert areas(db, by_order, "PARTITION BY id")[::2] == close([math.pi, math.pi, math.pi / 100])
    texts = db.rows(f"SELECT ST_AsEWKT({by_order} OVER (ORDER BY id)) FROM a")
    assert texts[3:] == [("SRID=2056;POLYGON EMPTY",)] * 2
    assert areas(db, "vesica_coverage_clean(geom, NULL)") == [None] * 5


def test_clean_closes_gaps_and_snaps(db):
    db.table("a", ["POLYGON((0 0,4 0,4 1,3.9 2,4 3,4 4,0 4,0 0))", box(4, 0, 8, 4)])
    assert sum(areas(db, "vesica_coverage_clean(geom)")) == close(31.9)
    assert sum(areas(db, "vesica_coverage_clean(geom, 0.2)")) == close(32)
    assert sum(areas(db, "vesica_coverage_clean(geom, snappingDistance => 0.2)")) == close(32)


def test_flattened_arcs_are_fitted_again(db):
    db.table("a", ["POINT(0 0)", None])
    assert areas(db, "vesica_fit_arcs(ST_Buffer(geom, 10), 1e-6)") == [pytest.approx(100 * math.pi), None]
    assert areas(db, "vesica_fit_arcs(ST_Buffer(geom, 10), 1e-6, max_step => 1)")[0] < 313


def test_simplified_neighbours_match(db):
    db.table("a", ["POLYGON((0 0,4 0,4.1 1,3.9 3,4 4,0 4,0.1 2,0 0))",
                   "POLYGON((4 0,8 0,8 4,4 4,3.9 3,4.1 1,4 0))"])
    assert areas(db, "vesica_coverage_simplify(geom, 0.5, arcs => false)") == [16, 16]
    assert areas(db, "vesica_coverage_simplify(geom, 0.5, simplifyBoundary => false, arcs => false)") == [
        close(15.8), 16]


# A good guest ---------------------------------------------------------------------------------

def fans(db):
    """Few points that cross very often, in two far places, so that each of two threads has a long batch."""
    db.rows("""CREATE TABLE a AS SELECT i AS id,
                    ST_Translate(ST_MakePolygon(ST_AddPoint(line, ST_StartPoint(line))), i / 2 * 9, 0) geom
                FROM generate_series(0, 3) i, LATERAL (
                    SELECT ST_MakeLine(ST_Point(sin(i + j * j), cos(i + 3 * j * j))) AS line
                    FROM generate_series(1, 2000) j) l""")


LONG_CALLS = {"boolean": "vesica_union(geom, geom) FROM a", "buffer": "vesica_buffer(geom, 0.001) FROM a",
              "aggregate": "vesica_union(geom) FROM a", "overlay": overlay("union", tables="aa"),
              "window": "vesica_coverage_clean(geom) OVER () FROM a"}


@pytest.mark.parametrize("name, threads", [*((name, 1) for name in LONG_CALLS), ("overlay", 2)])
def test_timeout_stops_a_long_call(db, name, threads):
    fans(db)
    db.rows(f"SET vesica.threads = {threads}; SET vesica.memory = '20MB'; SET statement_timeout = 100")
    before = processor_seconds(db)
    with pytest.raises(errors.QueryCanceled, match="statement timeout"):
        db.rows(f"SELECT {LONG_CALLS[name]}")
    assert processor_seconds(db) - before < threads * 1.2
    assert len(list(db.process.glob("task/*"))) == 1


def processor_seconds(db):
    """Unlike the clock's, they do not depend on what else the machine is doing."""
    user, system = (db.process / "stat").read_text().split()[13:15]
    return (int(user) + int(system)) / os.sysconf("SC_CLK_TCK")


@pytest.mark.parametrize("stop, message", [("pg_cancel_backend", "user request"),
                                           ("pg_terminate_backend", "administrator|closed")])
def test_workers_hear_no_signal_and_stop_on_request(server, db, stop, message):
    fans(db)
    db.rows("SET vesica.threads = 2; SET vesica.memory = '20MB'; SET statement_timeout = '20s'")
    other, masks = Session(server), []

    def watch():
        deadline = time.monotonic() + 20
        while not masks and time.monotonic() < deadline:
            time.sleep(0.05)
            masks.extend(int(re.search(r"SigBlk:\s*(\w+)", (task / "status").read_text())[1], 16)
                         for task in db.process.glob("task/*") if task.name != db.process.name)
        other.value(f"{stop}({db.process.name})")
    watcher = threading.Thread(target=watch)
    watcher.start()
    with pytest.raises(psycopg2.Error, match=message):
        db.rows(f"SELECT {LONG_CALLS['overlay']}")
    watcher.join()
    wanted = sum(1 << number - 1 for number in (signal.SIGINT, signal.SIGTERM, signal.SIGALRM, signal.SIGUSR1,
                                                signal.SIGURG, signal.SIGHUP, signal.SIGQUIT))
    assert masks and all(mask & wanted == wanted for mask in masks)
    assert other.value("1") == 1


@pytest.mark.parametrize("name", LONG_CALLS)
def test_lack_of_memory_is_an_error(server, db, name):
    fans(db)
    limit = (db.kilobytes("VmSize") + 40_000) * 1024
    subprocess.run(["prlimit", "--pid", db.process.name, f"--as={limit}"], check=True, **server.as_owner)
    with pytest.raises(errors.OutOfMemory):
        db.rows(f"SELECT {LONG_CALLS[name]}")
    assert db.value("vesica_area(%s)", LEFT) == close(math.pi)


def disks(db, side):
    db.rows(f"""CREATE TABLE a AS SELECT x * {side} + y AS id, vesica_buffer(ST_Point(x, y), 0.6) AS geom
                FROM generate_series(1, {side}) x, generate_series(1, {side}) y""")


@pytest.mark.parametrize("expression, condition", [
    ("vesica_overlay('clip', 'TABLE big', 'SELECT 1 / (id - id), geom FROM big')", "division_by_zero"),
    (overlay("union", tables="aa"), "configuration_limit_exceeded"),  # While pieces are received.
    ("vesica_union(ST_SetSRID(geom, id / 3)) FROM big", "invalid_parameter_value"),
    ("vesica_coverage_simplify(geom, -1) OVER () FROM big", "invalid_parameter_value"),
    ("vesica_covers((SELECT geom FROM big LIMIT 1), ST_Point(0, 0, id / 3)) FROM big",
     "invalid_parameter_value")])
def test_errors_leak_nothing(db, expression, condition):
    disks(db, 10)
    db.rows("""CREATE TABLE big AS SELECT id, ST_Buffer(ST_Point(0, 0), id, 6000) AS geom
               FROM generate_series(1, 3) id; ALTER TABLE big ALTER geom SET STORAGE EXTERNAL;
               SET temp_file_limit = 0; SET vesica.threads = 2; SET vesica.memory = '1MB'""")
    if condition == "configuration_limit_exceeded":
        db.rows("SET work_mem = 64")

    def fail(times):
        db.rows(f"""DO $$ BEGIN FOR i IN 1..{times} LOOP
                        BEGIN PERFORM {expression}; RAISE 'no error'; EXCEPTION WHEN {condition} THEN END;
                    END LOOP; END $$""")
        return db.kilobytes("VmData")
    before = fail(3)
    assert fail(20) - before < 3000  # A context alone has a megabyte.


def test_settings_change_no_piece(db):
    disks(db, 25)
    query = f"SELECT * FROM {overlay('union', tables='aa')} ORDER BY 1, 2"
    usual = db.rows(query)
    db.rows("SET vesica.memory = '1MB'; SET vesica.threads = 2; SET work_mem = 64")
    assert db.rows(query) == usual
    with pytest.raises(errors.InvalidParameterValue):
        db.rows("SET vesica.memory = 0")


def test_functions_are_marked_and_run_in_parallel_workers(db):
    assert db.rows("""SELECT proname, provolatile, proparallel FROM pg_proc WHERE proname ~ '^_?vesica_'
                      AND (provolatile, proparallel) <> ('i', 's') ORDER BY 1""") == [
        ("vesica_overlay", "s", "u"), ("vesica_version", "s", "s")]
    disks(db, 10)
    db.rows("""SET parallel_setup_cost = 0; SET min_parallel_table_scan_size = 0;
               SET parallel_leader_participation = off""")
    query = "SELECT sum(vesica_area(geom)) FROM a"
    assert "Gather" in db.plan(query) and db.rows(query) == [(close(36 * math.pi),)]


# Installing, the manual and real data ---------------------------------------------------------

def test_extension_lives_in_any_schema_and_upgrades_by_script(server):
    server.psql("CREATE DATABASE apart")
    script = server.scripts / f"vesica--{VERSION}--later.sql"
    script.write_text("""CREATE FUNCTION later(geometry) RETURNS float8
                         AS 'MODULE_PATHNAME', 'sql_area' LANGUAGE c""")
    script.chmod(0o644)
    db = Session(server, "apart")
    db.rows("""CREATE SCHEMA gis; CREATE SCHEMA arcs; CREATE SCHEMA curves;
               CREATE EXTENSION postgis SCHEMA gis;
               CREATE EXTENSION vesica SCHEMA arcs; ALTER EXTENSION vesica SET SCHEMA curves;
               CREATE TABLE a AS SELECT curves.vesica_buffer('POINT(0 0)', 1) AS geom;
               CREATE INDEX boxes ON a USING gist (geom); SET enable_seqscan = off;
               ALTER EXTENSION vesica UPDATE TO 'later'""")
    query = "SELECT curves.later(geom) FROM a WHERE curves.vesica_contains(geom, 'POINT(0 0)')"
    assert "boxes" in db.plan(query) and db.rows(query) == [(close(math.pi),)]
    db.rows("DROP EXTENSION vesica")


def test_examples_of_the_manual_run(server, db):
    for name in ("parcels", "zones"):
        _, *lines = (ROOT / f"samples/{name}.csv").read_text().splitlines()
        db.table(name, [line.split('"')[1] for line in lines])
    (readme,) = examples("README.md", "sql")
    db.rows(readme)
    assert db.rows("SELECT bool_or(ST_HasArc(geom)), ST_SRID(geom) FROM pieces GROUP BY 2") == [(True, 2056)]
    for script in examples("docs/postgis.md", "sql"):
        assert db.rows(script) != []


@needs_shared
def test_swiss_cadastre(server, db, tmp_path):
    server.load(SWISS, "parcels", "land_cover", "-lco", "SCHEMA=test")
    db.rows("""CREATE TABLE pieces AS SELECT * FROM vesica_overlay('intersection',
                   'SELECT id, geom FROM parcels', 'SELECT id, geom FROM land_cover')""")
    assert db.rows("SELECT count(*), bool_or(ST_HasArc(geom)), ST_SRID(geom) FROM pieces GROUP BY 3") == [
        (4821, True, 2056)]
    assert db.value("count(*) FROM parcels WHERE round(vesica_area(geom)) = official_area") == 1458
    output = tmp_path / "pieces.gpkg"
    subprocess.run(["ogr2ogr", output, f"PG:{server.source()}", "test.pieces", "-nln", "pieces"], check=True,
                   env=server.environment)
    subprocess.run([SHARED / "judge/judge", "layers", "--every", "50",
                    "intersection", f"{SWISS}:parcels", f"{SWISS}:land_cover", output], check=True)
