"""The bytes of a file or of standard input, unpacked, and never more than the limit."""

import bz2
import gzip
import io
import lzma
import os
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from functools import partial
from typing import IO, Any

from localcolor.model.errors import InputError

_BLOCK = 2**20
_HELD = 32 * 2**20  # Anything larger is measured first, so a bomb never reaches memory.
_LAYERS = 3
_PACKERS: dict[str, tuple[bytes, Callable[[Any], Any]]] = {
    "gzip": (rb"\x1f\x8b", gzip.open),
    "bzip2": (rb"BZh[1-9](1AY&SY|\x17rE8P\x90)", bz2.open),
    "xz": (rb"\xfd7zXZ\x00", lzma.open),
}
ARCHIVE = re.compile(rb"PK\x03\x04|PK\x05\x06|(?s:.{257})ustar[ \x00]")
_EXPORT = "which cannot be read. Export the graph as GraphML or an edge list"
_FOREIGN = {
    rb"\xd0\xcf\x11\xe0": "an old or protected Excel workbook. Save the sheet as xlsx or CSV",
    rb"\x28\xb5\x2f\xfd": "packed with zstd. Unpack it, or use gzip, bzip2 or xz",
    rb"7z\xbc\xaf|Rar!\x1a": "a 7z or RAR archive. Extract the file, or use zip or tar",
    rb"\x93NUMPY": "a binary NumPy array. Save it with numpy.savetxt",
    rb"MATLAB \d\.\d MAT-file": "a MAT-file. Save the matrix with writematrix",
    rb"RD[XA]\d\n|X\n\0\0\0": f"R's binary data, {_EXPORT}",
    rb"\x80[\x02-\x05][\x95c}\]]": f"a Python pickle, {_EXPORT}",
    rb"PAR1\x15": f"a Parquet table, {_EXPORT}",
    rb"\x89HDF": f"HDF5 data, {_EXPORT}",
    rb"version https://git-lfs": "a Git LFS pointer, not the data. Fetch it with `git lfs pull`",
    rb"(?i)\s*<(!doctype )?html[\s>]": "a web page. Download the raw file instead",
}


def read_bytes(path: str, name: str, limit: int) -> bytes:
    """The content of `path`, where `-` is standard input. Errors call it `name`."""
    return unpacked(_stored(path, name, limit), name, limit)


def read_stream(stream: IO[Any], name: str, limit: int) -> bytes:
    """The rest of a file that is open already. Text comes with the mark of UTF-8."""
    try:
        if isinstance(stream.read(0), bytes):
            return unpacked(_piped(stream, name, limit), name, limit)
        text = "".join(_blocks(stream, name, limit))
        return text.removeprefix("\ufeff").encode("utf-8-sig") if text else b""
    except (OSError, EOFError, ValueError) as error:
        raise InputError(f"{name}: cannot be read: {error}.") from None


def unpacked(data: bytes, name: str, limit: int) -> bytes:
    for _ in range(_LAYERS):
        for packer, (magic, opener) in _PACKERS.items():
            if re.match(magic, data):
                try:
                    data = measured(partial(_reopened, opener, data), name, limit)
                except (EOFError, OSError, zlib.error, lzma.LZMAError) as error:
                    fault = "cut off" if isinstance(error, EOFError) else f"damaged ({error})"
                    reason = f"the {packer} data is {fault}. Get the file again."
                    raise InputError(f"{name}: {reason}") from None
    return data


def check_kind(data: bytes, name: str) -> None:
    """Refuse, by name, what is known not to be text."""
    for magic, what in _FOREIGN.items():
        if re.match(magic, data[:4096]):
            raise InputError(f"{name}: this is {what}.")


def _stored(path: str, name: str, limit: int) -> bytes:
    try:
        if path == "-":
            return _piped(sys.stdin.buffer, name, limit)
        with open(path, "rb") as file:
            size = os.fstat(file.fileno()).st_size
            if size > limit:
                raise too_large(name, limit)
            return file.read() if size else _piped(file, name, limit)
    except OSError as error:
        raise InputError(f"{name}: cannot be read: {error.strerror or error}.") from None


def _piped(stream: IO[bytes], name: str, limit: int) -> bytes:
    import tempfile

    with tempfile.SpooledTemporaryFile(_HELD) as spool:
        for block in _blocks(stream, name, limit):
            spool.write(block)
        spool.seek(0)
        return spool.read()


def _reopened(opener: Callable[[Any], Any], data: bytes) -> Any:
    return opener(io.BytesIO(data))


def measured(opener: Callable[[], Any], name: str, limit: int, step: int = _BLOCK) -> bytes:
    """All of a stream, which is opened a second time if it is large and within the limit."""
    held, size = [], 0
    with opener() as stream:
        for block in _blocks(stream, name, limit, step):
            size += len(block)
            if size <= _HELD:
                held.append(block)
    if size <= _HELD:
        return b"".join(held)
    del held
    with opener() as stream, io.BytesIO() as whole:
        whole.writelines(_blocks(stream, name, limit, step))
        return whole.getvalue()


def _blocks(stream: IO[Any], name: str, limit: int, step: int = _BLOCK) -> Iterator[Any]:
    size = 0
    while block := stream.read(step):
        size += len(block)
        if size > limit:
            raise too_large(name, limit)
        yield block


def too_large(name: str, limit: int) -> InputError:
    return InputError(
        f"{name}: the content is over the limit of {limit:,} bytes. Raise it with --max-bytes."
    )
