"""Advects a wave packet with Taylor's and a designed stencil, and prints the picture as SVG.

Usage: python3 bench/packet.py build/evoscheme > docs/figures/packet.svg
"""

import cmath
import json
import math
import subprocess
import sys

CELLS = 200
DISTANCE = 400
STENCILS = {"Taylor": [], "designed": ["--order", "4", "--band", "1.5"]}


def packet(x: float) -> float:
    return math.cos(2 * math.pi * x / 5) * math.exp(-(((x - CELLS / 2) / 12) ** 2))


def advected(weights: list[float], places: list[float]) -> list[float]:
    """Each Fourier mode moves at the stencil's own speed, so time adds no error."""
    values = [0.0] * len(places)
    for mode in range(1, CELLS // 2):
        kh = 2 * math.pi * mode / CELLS
        share = sum(packet(i) * cmath.exp(-1j * kh * i) for i in range(CELLS)) * 2 / CELLS
        symbol = sum(w * cmath.exp(1j * kh * (j - 5)) for j, w in enumerate(weights))
        for i, x in enumerate(places):
            values[i] += (share * cmath.exp(1j * kh * x - symbol * DISTANCE)).real
    return values


def main() -> None:
    places = [65 + i / 5 for i in range(351)]
    script = [
        "set terminal svg size 760,440 dynamic font 'sans-serif,12' background 'white'",
        "set multiplot layout 2,1; set xrange [65:135]; set yrange [-1.1:1.1]; set ytics 1; set ylabel 'u'",
        "set key above right horizontal; set border 3; set tics nomirror",
    ]
    for (name, options), colour in zip(STENCILS.items(), ["#D55E00", "#0072B2"]):
        command = [sys.argv[1], "design", "fd", "--offsets", "-5:5", "--json", *options]
        weights = json.loads(subprocess.check_output(command))["scheme"]["weights"]
        rows = list(zip(places, advected(weights, places), map(packet, places)))
        error = max(abs(u - exact) for _, u, exact in rows)
        script += ["$u << END", *(f"{x:.1f} {u:.4f} {exact:.4f}" for x, u, exact in rows), "END"]
        script += ["set xlabel 'cell'"] if options else []
        script.append(
            "plot $u using 1:3 with lines lc '#bbbbbb' lw 4 title 'exact', "
            f"$u with lines lc '{colour}' lw 1.5 title '{name}, 11 points: off by {error:.2g}'"
        )
    subprocess.run(["gnuplot"], input="\n".join([*script, "unset multiplot"]), text=True, check=True)


if __name__ == "__main__":
    main()
