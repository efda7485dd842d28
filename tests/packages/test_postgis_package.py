"""The PostgreSQL extension's own .deb, in a server that has nothing else of Vesica."""
import subprocess

import pytest
from postgres import obstacle, private_server
from runs import BUILD

PACKAGE_BUILD = BUILD / "package"
OBSTACLE = obstacle(PACKAGE_BUILD)
pytestmark = pytest.mark.skipif(OBSTACLE is not None, reason=str(OBSTACLE))


def dpkg_deb(action, pattern, *words):
    (path,) = PACKAGE_BUILD.glob(pattern)
    return subprocess.check_output(["dpkg-deb", action, path, *words], text=True)


def test_deb_works_alone():
    def unpack(folder):
        dpkg_deb("--extract", "postgresql-*.deb", folder)
    with private_server(PACKAGE_BUILD, unpack) as server:
        assert "3.14159" in server.psql("""CREATE EXTENSION vesica CASCADE;
                                           SELECT vesica_area(vesica_buffer('POINT(0 0)', 1))""")


def test_only_its_deb_needs_postgresql():
    depends = dpkg_deb("--field", "postgresql-*.deb", "Depends")
    assert "postgis-3" in depends and "libgmp" in depends and "vesica" not in depends
    assert "postgresql" not in dpkg_deb("--field", "vesica_*.deb", "Depends")
    assert "/postgresql/" not in dpkg_deb("--contents", "vesica_*.deb")
