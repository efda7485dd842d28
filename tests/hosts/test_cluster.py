"""Overlays on Dask clusters of this machine's own, on loopback."""
import os
import signal

import pytest
import vesica
from distributed import Client, LocalCluster, WorkerPlugin
from runs import box, disk, write
from shapes import LEFT, RIGHT
from vesica import cluster

DISKS = [vesica.to_wkb(disk(3 * x, 3 * y, 1.25)) for x in range(20) for y in range(20)]
CELLS = [vesica.to_wkb(box(5 * x, 5 * y, 5 * x + 5, 5 * y + 5)) for x in range(11) for y in range(11)]


def in_order(pieces):
    return sorted(pieces, key=lambda piece: repr(piece.parents))


@pytest.fixture(scope="module")
def client():
    with LocalCluster(n_workers=2, **cluster._LOCAL_CLUSTER) as local:
        with Client(local, set_as_default=False) as client:
            yield client


@pytest.fixture(scope="module")
def whole():
    return in_order(vesica.overlay("union", DISKS, CELLS))


def test_shares_from_an_address_are_the_whole(client, whole):
    heard = []
    context = vesica.Context(progress=heard.append)
    address = client.scheduler.address
    pieces = cluster.overlay("union", DISKS, CELLS, scheduler=address, parts=4, context=context)
    assert in_order(pieces) == whole
    assert heard == [0, 0.25, 0.5, 0.75, 1] and 0 < context.error_bound < 1e-10


def test_workers_read_files_themselves(client, whole, tmp_path):
    for name, geometries in (("disks", DISKS), ("cells", CELLS)):
        write(tmp_path / "map.gpkg", [(wkb, {}) for wkb in geometries], layer=name)
    files = [cluster.File(tmp_path / "map.gpkg", name) for name in ("disks", "cells")]
    assert in_order(cluster.overlay("union", *files, scheduler=client)) == whole
    with pytest.raises(vesica.BadInput, match="has the layers disks, cells"):
        list(cluster.overlay("union", cluster.File(tmp_path / "map.gpkg"), CELLS, scheduler=client))


def test_shares_of_a_split_and_of_a_join_are_the_whole(client):
    pieces = sorted(cluster.split(DISKS, CELLS, scheduler=client, parts=3))
    assert pieces == sorted(vesica.split(DISKS, CELLS)) and len(pieces) > len(DISKS)
    pairs = list(cluster.join(DISKS, CELLS, "within", left=True, scheduler=client, parts=3))
    assert sorted(pairs) == vesica.join(DISKS, CELLS, "within", left=True) and len(pairs) == len(DISKS)


def test_bad_geometry_on_a_worker_is_raised_here(client):
    with pytest.raises(vesica.BadInput, match="at index 1"):
        list(cluster.overlay("clip", [DISKS[0], DISKS[1][:-1]], CELLS, scheduler=client))


def test_killed_worker_loses_and_doubles_nothing(client, whole, tmp_path):
    grave = tmp_path / "killed"

    class DieOnce(WorkerPlugin):
        """Kills the first worker that starts a second share. It still holds the result of its first."""

        started = 0

        def transition(self, key, start, finish, **details):
            self.started += finish == "executing" and "share" in str(key)
            if self.started == 2 and not grave.exists():
                grave.touch(exist_ok=False)
                os.kill(os.getpid(), signal.SIGKILL)

    register = getattr(client, "register_plugin", None) or client.register_worker_plugin
    register(DieOnce(), name="die")
    before = set(client.run(os.getpid).values())
    pieces = in_order(cluster.overlay("union", DISKS, CELLS, scheduler=client, parts=8))
    client.unregister_worker_plugin("die")
    assert grave.exists() and not before <= set(client.run(os.getpid).values())
    assert pieces == whole


def test_local_cluster_is_the_default_and_keeps_the_form():
    (piece,) = cluster.overlay("intersection", [LEFT], [RIGHT])
    assert piece == (vesica.intersection(LEFT, RIGHT), (0, 0))
