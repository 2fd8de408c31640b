"""What the writers of graphs and of results share."""

import bz2
import gzip
import lzma
import os
from collections.abc import Callable, Collection, Iterable
from contextlib import nullcontext
from itertools import islice
from typing import Any

from localcolor.files.text.atomic import atomic
from localcolor.files.text.source import FilePath, extension_of
from localcolor.model.errors import InputError

_BATCH = 2**14
_PACKERS: dict[str, Callable[[Any], Any]] = {
    ".gz": lambda file: gzip.GzipFile("", "wb", 6, file, mtime=0),
    ".bz2": lambda file: bz2.BZ2File(file, "wb"),
    ".xz": lambda file: lzma.LZMAFile(file, "wb"),  # noqa: SIM115
}


def known_extension(path: FilePath, known: Collection[str]) -> str:
    extension = extension_of(path)
    if extension not in known:
        choices = ", ".join(filter(None, known))
        raise InputError(f"{os.fspath(path)}: cannot tell the format. End the name in {choices}.")
    return extension


def write_text(path: FilePath, pieces: Iterable[str]) -> None:
    """Write UTF-8 atomically, packed if the name ends in .gz, .bz2 or .xz."""
    packer = _PACKERS.get(os.path.splitext(path)[1].lower(), nullcontext)
    pieces = iter(pieces)
    with atomic(path) as file, packer(file) as packed:
        while batch := list(islice(pieces, _BATCH)):
            packed.write("".join(batch).encode(errors="backslashreplace"))
