"""A file, however it is held: by its path, open, or as its bytes or its text."""

import os
from pathlib import Path
from typing import Protocol, TypeAlias

from ._errors import refused


class Readable(Protocol):
    def read(self) -> str | bytes: ...


File: TypeAlias = str | os.PathLike[str] | bytes | bytearray | memoryview | Readable


def read_file(file: object) -> bytes | None:
    """None if this is no file."""
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file)
    if isinstance(file, str) and _is_text(file):
        return file.encode()
    if isinstance(file, str | os.PathLike):
        return Path(file).read_bytes()
    if not callable(read := getattr(file, "read", None)):
        return None
    content = read()
    if not isinstance(content, str | bytes | bytearray):
        raise TypeError(f"read() gave a {type(content).__name__}; pass the file's bytes instead")
    if not content:
        raise refused("unknown_format", "the file is empty, or has been read to its end already")
    return content.encode() if isinstance(content, str) else bytes(content)


def _is_text(string: str) -> bool:
    """Only JSON and Gambit's formats can do without line ends. A mistyped path stays a path."""
    bare = string.strip().lstrip("\ufeff")
    if "\n" in string or "\r" in string:
        return True
    is_whole = bare[:1] + bare[-1:] in ("{}", "[]", "<>") or bare.startswith("NFG 1 ")
    return is_whole and not os.path.exists(string)
