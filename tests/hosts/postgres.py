"""A private PostgreSQL server with the extension, in a temporary folder, on a socket and no TCP port."""
import contextlib
import os
import pwd
import re
import shutil
import signal
import subprocess
import tempfile
import time
from pathlib import Path
from typing import Any, Callable, Iterator, Optional

SUPERUSER = "tester"


def pg_config(build: Path, item: str) -> Path:
    """A folder of the PostgreSQL that a build is for."""
    (program,) = re.findall(r"^PG_CONFIG:\w+=(.*)$", (build / "CMakeCache.txt").read_text(), re.M)
    return Path(subprocess.check_output([program, f"--{item}"], text=True).strip())


def obstacle(build: Path) -> Optional[str]:
    """Why no server can run with the extension of a build."""
    if not (build / "postgis/vesica.so").exists():
        return "the PostgreSQL extension is not in this build"
    if not (pg_config(build, "sharedir") / "extension/postgis.control").exists():
        return "PostGIS is not installed"
    if b"extension_destdir" not in (pg_config(build, "bindir") / "postgres").read_bytes():
        return "only Debian's PostgreSQL loads an extension from outside its own folders"
    return None


class Server:
    def __init__(self, build: Path, folder: Path) -> None:
        self.folder, self.files, self.programs = folder, folder / "files", pg_config(build, "bindir")
        self.scripts = self.files / pg_config(build, "sharedir").relative_to("/") / "extension"
        self.environment = {name: value for name, value in os.environ.items() if not name.startswith("PG")}
        self.environment.update(PGHOST=str(folder), PGUSER=SUPERUSER, PGDATABASE="postgres", LC_ALL="C.UTF-8",
                                TMPDIR=str(folder))
        self.as_owner: dict[str, Any] = {"cwd": folder, "env": self.environment}
        if os.geteuid() == 0:  # PostgreSQL refuses to run as root.
            nobody = pwd.getpwnam("nobody")
            os.chown(folder, nobody.pw_uid, nobody.pw_gid)
            self.as_owner.update(user=nobody.pw_uid, group=nobody.pw_gid, extra_groups=[])

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        data, log = self.folder / "data", self.folder / "log"
        subprocess.run([self.programs / "initdb", "--no-sync", "--auth=trust", "--username", SUPERUSER, data],
                       check=True, stdout=subprocess.DEVNULL, **self.as_owner)
        settings = {"listen_addresses": "", "unix_socket_directories": self.folder, "fsync": "off",
                    "extension_destdir": self.files, "jit": "off", "autovacuum": "off"}
        words = [f"--{name}={value}" for name, value in settings.items()]
        with log.open("w") as messages:
            process = subprocess.Popen([self.programs / "postgres", "-D", data, *words], stderr=messages,
                                       **self.as_owner)
        try:
            while subprocess.run([self.programs / "pg_isready", "--quiet"], env=self.environment).returncode:
                assert process.poll() is None, log.read_text()
                time.sleep(0.05)
            yield
        finally:
            process.send_signal(signal.SIGQUIT)
            process.wait()
        assert "terminated by signal" not in log.read_text(), log.read_text()

    def psql(self, script: str, database: str = "postgres") -> str:
        return subprocess.check_output(
            [self.programs / "psql", "--no-psqlrc", "--quiet", "--set=ON_ERROR_STOP=1", database],
            input=script, text=True, env=self.environment)

    def source(self, database: str = "postgres") -> str:
        """For libpq, and for GDAL after `PG:`."""
        return f"host={self.folder} port=5432 user={SUPERUSER} dbname={database}"

    def load(self, path: Path, *words: str, database: str = "postgres") -> None:
        """Copies layers in as they are, each with a spatial index."""
        subprocess.run(["ogr2ogr", "-lco", "GEOMETRY_NAME=geom", f"PG:{self.source(database)}", path, *words],
                       check=True, env=self.environment)
        self.psql("ANALYZE", database)


@contextlib.contextmanager
def private_server(build: Path, unpack: Optional[Callable[[Path], object]] = None) -> Iterator[Server]:
    """A server that has the extension of a build, or the files that `unpack` puts in a folder."""
    with tempfile.TemporaryDirectory(prefix="vesica-") as folder:
        server = Server(build, Path(folder))
        if unpack:
            unpack(server.files)
        else:
            subprocess.run([shutil.which("cmake") or "cmake", "--install", build, "--component", "postgis"],
                           check=True, stdout=subprocess.DEVNULL,
                           env={**os.environ, "DESTDIR": str(server.files)})
        subprocess.run(["chmod", "-R", "a+rX", server.files], check=True)
        with server.running():
            yield server
