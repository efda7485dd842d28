"""Times the Swiss intersection in PostgreSQL beside PostGIS's indexed join, and checks areas by the register.

Both queries make a table. They take turns in one session, with the server's default settings but for JIT,
which is off, and a row quotes the best of each.
"""
import os
import sys
import time

import psycopg2
from engine_inputs import DATA, ROOT

sys.path.append(str(ROOT / "tests" / "hosts"))
from postgres import obstacle, private_server  # noqa: E402

BUILD = ROOT / os.environ.get("BUILD", "build")
TURNS = 3
QUERIES = {
    "vesica_overlay": """SELECT * FROM vesica_overlay('intersection',
        'SELECT id, geom FROM parcels', 'SELECT id, geom FROM land_cover')""",
    "ST_Intersection": """SELECT p.id AS input_id, c.id AS method_id, ST_Intersection(p.geom, c.geom) AS geom
        FROM parcels p JOIN land_cover c ON ST_Intersects(p.geom, c.geom)""",
    "vesica_intersection": """SELECT p.id AS input_id, c.id AS method_id,
        vesica_intersection(p.geom, c.geom) AS geom
        FROM parcels p JOIN land_cover c ON vesica_intersects(p.geom, c.geom)""",
}


def time_queries(cursor: "psycopg2.extensions.cursor") -> None:
    seconds: dict[str, list[float]] = {name: [] for name in QUERIES}
    for _ in range(TURNS):
        for name, query in QUERIES.items():
            cursor.execute(f"DROP TABLE IF EXISTS {name}")
            start = time.perf_counter()
            cursor.execute(f"CREATE TABLE {name} AS {query}")
            seconds[name].append(time.perf_counter() - start)
    print(f"{'query':21}{'ms':>7}{'ratio':>7}{'rows':>7}{'with arcs':>11}")
    for name, times in seconds.items():
        cursor.execute(f"SELECT count(*), count(*) FILTER (WHERE ST_HasArc(geom)) FROM {name}")
        ((rows, with_arcs),) = cursor.fetchall()
        ratio = min(seconds["ST_Intersection"]) / min(times)
        print(f"{name:21}{1000 * min(times):7.0f}{ratio:7.1f}{rows:7}{with_arcs:11}")


def check_areas(cursor: "psycopg2.extensions.cursor") -> None:
    for function in ("vesica_area", "ST_Area"):
        cursor.execute(f"""SELECT count(*) FILTER (WHERE round({function}(geom)) = official_area), count(*)
                           FROM parcels""")
        ((right, count),) = cursor.fetchall()
        print(f"{function} rounds to the register for {right} of {count} parcels")


def main() -> None:
    if not DATA.is_dir():
        sys.exit(f"the benchmark needs the data in {DATA}: set VESICA_SHARED to the folder that has it")
    if reason := obstacle(BUILD):
        sys.exit(reason)
    with private_server(BUILD) as server:
        server.psql("CREATE EXTENSION postgis; CREATE EXTENSION vesica")
        server.load(DATA / "swiss_cadastre.gpkg", "parcels", "land_cover")
        connection = psycopg2.connect(server.source())
        connection.autocommit = True
        time_queries(connection.cursor())
        check_areas(connection.cursor())
        connection.close()


if __name__ == "__main__":
    main()
