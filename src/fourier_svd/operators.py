"""What this package's linear operators share."""

import math
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray
from scipy.sparse.linalg import LinearOperator

from . import _checks as checks
from ._checks import Complexes, Integers


class Operator(LinearOperator):
    """A complex `LinearOperator` that takes stacks of operands, and says what is wrong with one."""

    operand_name = "x"

    def __init__(self, rows: int, columns: int) -> None:
        super().__init__(np.dtype(np.complex128), (rows, columns))

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray:
        if copy is False:
            raise ValueError("an operator stores no entries, so it has no array without a copy")
        return np.asarray(self._entries(), dtype)

    def dot(self, x: ArrayLike | LinearOperator) -> Complexes | LinearOperator:
        if not isinstance(x, np.ndarray | list | tuple):
            return super().dot(x)
        x = checks.operand(self.operand_name, x, self.shape[1])
        return self._product(x[:, None])[:, 0] if x.ndim == 1 else self._matmat(x)

    def matvec(self, x: ArrayLike) -> Complexes:
        return super().matvec(_vectors(self.operand_name, x, self.shape[1]))

    def rmatvec(self, x: ArrayLike) -> Complexes:
        return super().rmatvec(_vectors("x", x, self.shape[0]))

    def _matmat(self, X: ArrayLike) -> Complexes:
        X = checks.operand(self.operand_name, X, self.shape[1])
        if X.ndim == 2:
            return self._product(X)
        columns = np.moveaxis(X, -2, 0)
        product = self._product(columns.reshape(len(columns), math.prod(columns.shape[1:])))
        return np.moveaxis(product.reshape(len(product), *columns.shape[1:]), 0, -2)

    def _product(self, X: Complexes) -> Complexes:
        return self._apply(X) if abs(X).max(initial=0) < 1e200 else rescaled(self._apply, X)

    def _apply(self, X: Complexes) -> Complexes:
        raise NotImplementedError

    def _entries(self) -> Complexes:
        rows, columns = self.shape
        checks.memory(128 * rows * columns, f"a dense {rows} x {columns} matrix", "use @ instead")
        identity = np.eye(min(rows, columns), dtype=np.complex128)
        return self.T._apply(identity).T if rows < columns else self._apply(identity)

    def _transpose(self) -> "Operator":
        return Conjugate(self.H)


class Conjugate(Operator):
    """The entrywise conjugate. Unlike SciPy's wrappers, it keeps a transpose an `Operator`."""

    def __init__(self, A: Operator) -> None:
        super().__init__(*A.shape)
        self._A = A

    def _apply(self, X: Complexes) -> Complexes:
        return self._A._apply(X.conj()).conj()

    def _adjoint(self) -> Operator:
        return self._A.T


def rescaled(linear: Callable[[Complexes], Complexes], X: Complexes, exponent: int = 0) -> Complexes:
    """2**exponent linear(X), on columns of size 1: only the result can leave the range of a float."""
    bits = np.frexp(np.maximum(abs(X.real), abs(X.imag)).max(axis=0))[1]
    return _ldexp(linear(_ldexp(X, -bits)), bits + exponent)


def _ldexp(Z: Complexes, exponents: Integers) -> Complexes:
    with np.errstate(under="ignore"):
        return np.ldexp(np.ascontiguousarray(Z).view(np.float64), exponents.repeat(2)).view(np.complex128)


def _vectors(name: str, x: ArrayLike, length: int) -> Complexes:
    """An operand of `matvec`, which from SciPy 1.18 on may be vectors stacked along the leading axes."""
    x = checks.numbers_in(name, x)
    return x if x.shape[-1:] == (length,) else checks.operand(name, x, length)
