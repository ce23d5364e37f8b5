"""Other machines, simulated: every choice that NumPy leaves open is made in another legal way."""

import ast
import zlib
from unittest import mock

import numpy as np
from support.marking import names_with

from autograder.authoring.audit.bench import mark_in

_NUMPY = {name: getattr(np.linalg, name) for name in ("svd", "eig", "eigh", "qr", "det", "norm")}
_TIED = 1e-13


def _ties(values):
    """The places of each repeated value, and of each single one."""
    tied = np.abs(values[:, None] - values) <= _TIED * np.abs(values).max(initial=0)
    return [list(group) for group in sorted({tuple(np.flatnonzero(row)) for row in tied})]


class Machine:
    """Like a real one, it gives the same result whenever it gets the same input."""

    def __init__(self, number):
        self.number = number

    def _rng(self, array):
        return np.random.default_rng([self.number, zlib.crc32(np.asarray(array).tobytes())])

    def nudged(self, value):
        """Each entry moved by up to an ulp, but for those that any machine gets exactly."""
        if isinstance(value, tuple):
            return tuple(map(self.nudged, value))
        if not isinstance(value, np.ndarray | np.float64) or value.dtype != float:
            return value
        step = self._rng(value).integers(-1, 2, np.shape(value)) * np.spacing(value)
        return np.where(np.isfinite(value) & (value * 1024 % 1 != 0), value + step, value)[()]

    def _basis(self, values, rng):
        """An orthogonal matrix that mixes only the vectors of equal values."""
        Q = np.eye(len(values))
        for group in _ties(values):
            turn = _NUMPY["qr"](rng.normal(size=(len(group),) * 2)).Q
            Q[np.ix_(group, group)] = turn * rng.choice([-1, 1], len(group))
        return Q

    def svd(self, M, full_matrices=True, compute_uv=True, **options):
        result = _NUMPY["svd"](M, full_matrices, compute_uv, **options)
        if not compute_uv or np.ndim(M) != 2:
            return result
        (U, s, Vt), rng = result, self._rng(M)
        # The two sides turn together, but for their null spaces.
        rank = np.sum(s > 1e-15 * s.max(initial=0))
        left, right = np.eye(U.shape[1]), np.eye(len(Vt))
        left[:rank, :rank] = right[:rank, :rank] = self._basis(s[:rank], rng)
        for Q in left, right:
            Q[rank:, rank:] = self._basis(np.zeros(len(Q) - rank), rng)
        return type(result)(*self.nudged((U @ left, s, right.T @ Vt)))

    def _eigen(self, name, M, **options):
        result = _NUMPY[name](M, **options)
        if np.ndim(M) != 2:
            return result
        values, vectors = result
        # Only those of a symmetric matrix are orthogonal, and stay unit vectors when mixed.
        distinct = values if name == "eigh" else np.arange(len(values))
        return type(result)(values, self.nudged(vectors @ self._basis(distinct, self._rng(M))))

    def eig(self, M):
        return self._eigen("eig", M)

    def eigh(self, M, **options):
        return self._eigen("eigh", M, **options)

    def qr(self, M, mode="reduced"):
        result = _NUMPY["qr"](M, mode)
        if mode != "reduced" or np.ndim(M) != 2:
            return result
        signs = self._rng(M).choice([-1, 1], len(result.R))
        return type(result)(self.nudged(result.Q * signs), signs[:, None] * result.R)

    def det(self, M):
        return self.nudged(_NUMPY["det"](M))

    def norm(self, *args, **options):
        return self.nudged(_NUMPY["norm"](*args, **options))

    def product(self, a, b):
        """a @ b, summed in another order or with fewer roundings."""
        result = a @ b
        plain = all(type(x) is np.ndarray and x.dtype == float and x.ndim for x in (a, b))
        if not plain:
            return result
        if self.number % 2:
            return (a.astype(np.longdouble) @ b).astype(float)
        return a[..., ::-1] @ (b[::-1] if b.ndim == 1 else b[..., ::-1, :])

    def running(self):
        return mock.patch.multiple(np.linalg, **{name: getattr(self, name) for name in _NUMPY})

    def mark(self, exercise, code, *, seed):
        """The mark of an answer that runs here, from a marker that runs on the real machine."""
        code = ast.unparse(_Products().visit(ast.parse(code)))
        namespace = names_with(exercise, code)
        function = namespace[exercise]

        def elsewhere(*args):
            with self.running():
                return self.nudged(function(*args))

        namespace.update({exercise: elsewhere, "_product": self.product})
        return mark_in(namespace, exercise, seed=seed)


class _Products(ast.NodeTransformer):
    """Hands each @ inside a function to the machine."""

    def visit_Module(self, node):
        for statement in node.body:
            if isinstance(statement, ast.FunctionDef):
                self.visit(statement)
        return node

    def visit_BinOp(self, node):
        self.generic_visit(node)
        if not isinstance(node.op, ast.MatMult):
            return node
        return ast.Call(ast.Name("_product"), [node.left, node.right], [])


def outcome(mark):
    """What may not depend on the machine."""
    return mark.status, tuple(each.passed for each in mark.criteria), mark.mistakes
