"""Compiled kernels on disk. Whatever is found there, it can neither change a result nor raise.

Numba's own cache judges code by one source file, and keeps its index apart from the data. Here each
compiled signature is one file, which begins with a hash of the rest and of the `_recipe`. A file that is
stale, damaged, half written or another kernel's fails that one test, and is written anew.

Numba has no public way to do this. Every use of its internals is guarded: if they change, nothing is cached.
"""

import copy
import os
import pickle
import re
import sys
from collections import defaultdict
from collections.abc import Callable
from contextlib import suppress
from functools import cache, partial
from hashlib import sha256
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

import numba
import numpy as np

# After a reload, a kernel may hold code from an older recipe. With both on record, its hash is neither's.
_recipes: defaultdict[object, set[str]] = defaultdict(set)


def attach(kernel: Any) -> None:
    """What `cache=True` does, with our files. Whatever else Numba asks of a cache, its null cache answers."""
    with suppress(Exception):
        kernel._cache = ours = copy.copy(kernel._cache)
        ours.load_overload, ours.save_overload = (partial(_quietly, step, kernel) for step in (_load, _save))


def _quietly(step: Callable, *arguments: Any, **options: Any) -> Any:
    with suppress(Exception):
        return step(*arguments, **options)


def _load(kernel: Any, signature: tuple, context: Any) -> Any:
    path, recipe = _entry(kernel, signature)
    # The name goes into the code's symbols. If two versions shared one, the first would run for both.
    kernel.py_func.__qualname__ = f"{kernel.__name__}_{sha256(recipe).hexdigest()[:16]}"
    content = path.read_bytes()
    if content[:32] == sha256(recipe + content[32:]).digest():
        context.refresh()
        return numba.core.compiler.CompileResult._rebuild(context, *pickle.loads(content[32:]))


def _save(kernel: Any, signature: tuple, result: Any) -> None:
    if not result.library.has_dynamic_globals:  # addresses, which hold for this process only
        (path, recipe), code = _entry(kernel, signature), pickle.dumps(result._reduce())
        path.write_bytes(sha256(recipe + code).digest() + code)


def _entry(kernel: Any, signature: tuple) -> tuple[Path, bytes]:
    """The file, and what its code must have been made from. New code takes the place of the old."""
    name, processor = f"{kernel.__module__}.{kernel.__name__}", kernel.targetctx.codegen().magic_tuple()
    settings = sorted(item for item in os.environ.items() if re.match("NUMBA_(?!.*(CACHE|THREAD))", item[0]))
    target = f"{name} {signature} {processor} {settings} {sys.version} {numba.__version__} {np.__version__}"
    digest = sha256(target.encode())
    return _folder() / f"{name}-{digest.hexdigest()[:16]}.nbc", digest.digest() + _recipe(kernel)


@cache
def _folder() -> Path:
    """Where Numba would cache: NUMBA_CACHE_DIR, __pycache__ or the user's folder, if one is writable."""
    return Path(numba.njit(cache=True)(lambda: None).stats.cache_path)


def _recipe(thing: Any, names: tuple[str, ...] = ()) -> bytes:
    """All that Numba reads to compile a kernel: its code and options, and the kernels and constants it names.

    They are taken from memory, as Numba takes them. The source files may have changed since the import.
    """
    if isinstance(thing, ModuleType):  # of which the kernel may read any of `names` as an attribute
        members = [name for name in names if name in vars(thing)]
        return b"".join(_recipe(vars(thing)[k], tuple(n for n in names if n != k)) for k in members)
    if isinstance(thing, CodeType):
        body = thing.co_code, thing.co_exceptiontable, thing.co_names, thing.co_varnames, thing.co_argcount
        return repr(body).encode() + b"".join(map(_recipe, thing.co_consts))
    if not hasattr(thing, "py_func"):
        return pickle.dumps(thing)
    function, names = thing.py_func, _names(thing.py_func.__code__)
    read = [function.__code__, function.__defaults__, repr(thing.targetoptions)]
    read += [function.__globals__.get(name) for name in names]
    read += [cell.cell_contents for cell in function.__closure__ or ()]
    _recipes[thing].add(sha256(b"".join(_recipe(part, names) for part in read)).hexdigest())
    return "".join(sorted(_recipes[thing])).encode()


def _names(code: CodeType) -> tuple[str, ...]:
    return sum((_names(inner) for inner in code.co_consts if isinstance(inner, CodeType)), code.co_names)
