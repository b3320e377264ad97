"""The shipped templates' compiled code, kept beside Python's own. Compiling them is a sixth of a check."""

import hashlib
import marshal
import sys
from contextlib import suppress
from pathlib import Path
from types import CodeType

import jinja2

from assembler.version import VERSION

_FOLDER = Path(__file__).with_name("__pycache__")
_IN_MEMORY: dict[str, CodeType] = {}


def compiled(environment: jinja2.Environment, name: str, text: str, file: str) -> CodeType:
    """The template's code. An installation that cannot be written to compiles it once a process."""
    sandbox = Path(sys.modules[type(environment).__module__].__file__ or "")
    identity = (VERSION, sys.version, jinja2.__version__, sandbox.name, sandbox.stat().st_mtime_ns, file, text)
    digest = hashlib.sha256(repr(identity).encode()).hexdigest()
    if digest not in _IN_MEMORY:
        path = _FOLDER / f"{name.replace('/', '.')}.{sandbox.stem}.code"
        _IN_MEMORY[digest] = _stored(path, digest) or _store(path, digest, environment.compile(text, name, file))
    return _IN_MEMORY[digest]


def _stored(path: Path, digest: str) -> CodeType | None:
    with suppress(OSError, ValueError, EOFError, TypeError):
        stated, _, content = path.read_bytes().partition(b"\n")
        if stated == _seal(digest, content):
            code: CodeType = marshal.loads(content)
            return code
    return None


def _store(path: Path, digest: str, code: CodeType) -> CodeType:
    # A file that is half written, or written by two builds at once, fails its seal and is compiled again.
    content = marshal.dumps(code)
    with suppress(OSError):
        path.parent.mkdir(exist_ok=True)
        path.write_bytes(_seal(digest, content) + b"\n" + content)
    return code


def _seal(digest: str, content: bytes) -> bytes:
    return hashlib.sha256(digest.encode() + content).hexdigest().encode()
