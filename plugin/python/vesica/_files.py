"""Writes a file so that it appears whole or not at all."""
from __future__ import annotations

import os
import shutil
import uuid
from pathlib import Path
from typing import BinaryIO, Union

#: A path, or a binary stream.
Target = Union[str, os.PathLike[str], BinaryIO]


def _replace(path: Path, content: bytes) -> None:
    staged = path.with_name(f".vesica-{uuid.uuid4().hex}")
    try:
        with staged.open("xb") as file:
            file.write(content)
            file.flush()
            os.fsync(file.fileno())
        if path.exists():
            shutil.copymode(path, staged)
        staged.replace(path)
    finally:
        staged.unlink(missing_ok=True)


def publish(target: Target, content: bytes) -> None:
    """A link is followed. A pipe or a device is written to, since it cannot be replaced."""
    if not isinstance(target, (str, os.PathLike)):
        target.write(content)
    elif os.path.exists(target) and not os.path.isfile(target):
        Path(target).write_bytes(content)
    else:
        try:
            _replace(Path(target).resolve(), content)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(target)) from None
