"""`check` on every Runge-Kutta method of NodePy, whose own stability intervals can be wrong."""

import copy
import json
from collections.abc import Callable, Iterator
from functools import cache, partial
from pathlib import Path
from typing import Any

import sympy
from clients import load
from problem import require, run

# Each as its name or source claims it. NodePy's SS3 advances with the row of order 2.
ORDERS = {
    1: "BE FE",
    2: "SSP22star LobattoIIIC2 LobattoIIIA2 TR-BDF2 SSP22 Heun22 NSSP32 MTE22 Mid22 SS3",
    3: "RadauIIA2 SDIRK23 SSP33 Heun33 NSSP33 SSP43 BS3 SSP53 SSP63",
    4: "LobattoIIIC3 LobattoIIIA3 SDIRK54 SDIRK34 SSP104 RK44 GL2 Fehlberg43 Merson43 Söderlind43 Soderlind43 "
    "Zonneveld43 SSP54",
    5: "RadauIIA3 BuRK65 Fehlberg45 Tsit5 CK5 HH5 HH5S DP5 BS5 SSP75 SSP85 SSP95 Lambert65",
    6: "LobattoIIIC4 GL3 CMR6",
    8: "PD8",
}
# NodePy's copy of this one is wrong, and has order 2. With these entries NodePy itself finds the order.
MISTYPED = {"Lambert65": {"a[3,1]": "3/16", "a[3,2]": "1/16"}}
L_STABLE = [
    "BE",
    "LobattoIIIC2",
    "LobattoIIIC3",
    "LobattoIIIC4",
    "RadauIIA2",
    "RadauIIA3",
    "SDIRK54",
    "TR-BDF2",
]
EXPORTED = {
    "backward-euler": [1],
    "gauss6": [6],
    "lobatto3c4": [4],
    "sdirk4": [4, 3],
    "kvaerno5": [5, 4],
}
ROUNDING = sympy.Rational(1, 10**8)  # SSP53 is right to nine digits
X = sympy.Symbol("x", real=True)


@cache
def methods() -> Any:
    from nodepy import rk

    return rk.loadRKM("All")


def typed(value: Any) -> str:
    if isinstance(value, float | sympy.Float):
        return repr(float(value))
    return str(value if sympy.sympify(value).is_Rational else sympy.N(value, 30))


def margin(scheme: dict[str, Any], direction: Any, bound: Any = 1) -> Any:
    """bound |Q|^2 - |P|^2 along a ray, for R = P / Q."""
    a = sympy.Matrix([[sympy.Rational(entry) for entry in row] for row in scheme["A"]])
    b = sympy.Matrix([[sympy.Rational(entry) for entry in scheme["b"]]] * a.rows)

    def square(matrix: Any) -> Any:
        value = sum(c * (direction * X) ** k for k, c in enumerate(matrix.charpoly().all_coeffs()))
        return sum(sympy.Poly(part, X) ** 2 for part in sympy.expand(value).as_real_imag())

    return square(a) * bound - square(a - b)


def check_interval(scheme: dict[str, Any], direction: Any, length: float | None) -> None:
    exact = margin(scheme, direction)
    if length == 0:
        lowest = next(c for c in reversed(exact.all_coeffs()) if abs(c) > ROUNDING)
        require(lowest < 0, f"the method is stable near 0 along {direction}")
        return
    end = None if length is None else sympy.Rational(length)
    inside = margin(scheme, direction, 1 + 10 * ROUNDING).intervals(inf=0, sup=end)
    require(not inside, f"the method is unstable before {length} along {direction}")
    require(
        end is None or exact(end * sympy.Rational(10001, 10000)) < 0,
        f"it is stable beyond {length}",
    )


def analysis_of(program: str, scheme: dict[str, Any]) -> Any:
    Path("method.json").write_text(json.dumps(scheme))
    return json.loads(run(program, "check", "method.json", "--json"))["analysis"]


def mend(program: str, name: str, scheme: dict[str, Any], order: int) -> None:
    named = {
        suspect["entry"]: suspect["suggested_exact"] for suspect in analysis_of(program, scheme)["suspects"]
    }
    require(named == MISTYPED[name], f"the suspects are {named}")
    method = copy.deepcopy(methods()[name])
    for entry, value in named.items():
        row, column = json.loads(entry[1:])
        scheme["A"][row - 1][column - 1] = value
        method.A[row - 1, column - 1] = sympy.Rational(value)
    require(method.order(tol=1e-12) == order, "NodePy does not confirm the suspects")


def check_method(program: str, name: str, order: int) -> str:
    method = methods()[name]
    scheme: dict[str, Any] = {"A": [[typed(entry) for entry in row] for row in method.A]}
    scheme |= {
        key: [typed(entry) for entry in getattr(method, key)] for key in ("b", "bhat") if hasattr(method, key)
    }
    if name in MISTYPED:
        mend(program, name, scheme, order)
    found = analysis_of(program, scheme)
    require(found["order"] == order, f"order {found['order']}, not {order}")
    require(not found["suspects"], f"false typos: {found['suspects']}")
    if "bhat" in scheme:
        require(
            found["embedded_order"] == method.embedded_method.order(tol=1e-10),
            "another embedded order",
        )
    if not method.is_explicit():
        require(
            found["a_stable"] and found["l_stable"] == (name in L_STABLE),
            "another kind of stability",
        )
    check_interval(scheme, -1, found["real_stability"])
    check_interval(scheme, sympy.I, found["imaginary_stability"])
    return f"order {order}"


def check_all_are_listed() -> str:
    require(
        set(methods()) == set(" ".join(ORDERS.values()).split()),
        "NodePy has other methods than those listed",
    )
    return f"{len(methods())} methods"


def check_implicit_export(program: str, name: str, *orders: int) -> str:
    method = load(run(program, "export", name, "--to", "nodepy", "--name", "method"))
    rows = [method, method.embedded_method] if len(orders) > 1 else [method]
    for row, order in zip(rows, orders, strict=True):
        require(
            row.order(tol=1e-12) == row.p == order and not row.is_explicit(),
            f"NodePy does not find order {order}",
        )
    return f"order {orders[0]}"


def checks(program: str) -> Iterator[tuple[str, str, Callable[[], str]]]:
    yield "nodepy", "library", check_all_are_listed
    for order, names in ORDERS.items():
        for name in names.split():
            yield "nodepy", name, partial(check_method, program, name, order)
    for name, orders in EXPORTED.items():
        yield "nodepy", name, partial(check_implicit_export, program, name, *orders)
