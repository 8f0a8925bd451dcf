"""BMCSL beside teqp and FeOs, and the cost of many components, of the reference and of long files.

Needs: pip install '.[benchmark]'
"""

import timeit
import tracemalloc
from functools import partial

import feos
import numpy as np
import si_units as si
import teqp

import hsmix_core as hs
from hsmix_app.drawing.file_table import file_deviations
from hsmix_app.files.points import read_points
from hsmix_app.settings import Settings
from hsmix_core.known.pure import FREEZING

DIAMETERS, FRACTIONS, ETAS = np.array([1.0, 0.5]), np.array([0.25, 0.75]), np.linspace(0.01, 0.5, 10_000)
DENSITIES = ETAS / (np.pi / 6 * FRACTIONS @ DIAMETERS**3) * 1e30 / 6.02214076e23  # mol/m³, with σ in ångströms


def seconds(function, repeat=5):
    return min(timeit.repeat(function, number=1, repeat=repeat))


def with_hsmix():
    return lambda: hs.compressibility_factor(hs.Mixture(DIAMETERS, FRACTIONS), ETAS, "BMCSL")


def with_teqp():
    """PC-SAFT with m = 1 and ε = 0 is this fluid, with diameter 0.88 σ."""
    species = [
        {"name": str(size), "m": 1, "sigma_Angstrom": size / 0.88, "epsilon_over_k": 0, "BibTeXKey": ""}
        for size in DIAMETERS
    ]
    model, densities = teqp.make_model({"kind": "PCSAFT", "model": {"coeffs": species}}), DENSITIES.tolist()
    return lambda: 1 + np.array([model.get_Ar01(300.0, density, FRACTIONS) for density in densities])


def with_feos():
    model, temperature = (feos.HelmholtzEnergyFunctional.fmt(DIAMETERS, feos.FMTVersion.WhiteBear), 300 * si.KELVIN)
    densities = [density * si.MOL / si.METER**3 for density in DENSITIES]
    return lambda: np.array(
        [
            feos.State(model, temperature, density=density, composition=FRACTIONS).compressibility()
            for density in densities
        ]
    )


def cost_of_components(count, model):
    mix = hs.Mixture(np.linspace(0.1, 1, count), np.full(count, 1 / count))
    tracemalloc.start()
    hs.excess_chemical_potentials(mix, 0.4, model)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return np.array([seconds(lambda: hs.excess_chemical_potentials(mix, 0.4, model)), peak])


def cost_of_rows(count):
    """Every row is another mixture, which is the slowest case."""
    content = (
        "d,alpha,x1,eta,Z\n" + "".join(f"3,{0.1 + row * 1e-5},0.5,0.4,6.0(1)\n" for row in range(count))
    ).encode()
    return seconds(lambda: file_deviations("", read_points(content).data, Settings()), repeat=2)


if __name__ == "__main__":
    own = with_hsmix()
    for name, other in [("teqp", with_teqp()), ("FeOs", with_feos())]:
        difference, theirs, ours = abs(other() / own() - 1).max(), seconds(other), seconds(own, 50)
        print(
            f"{name}: {theirs * 1e5:.0f} ns a point, hsmix {ours * 1e5:.1f}: "
            f"ratio {theirs / ours:.0f}; they agree to {difference:.0e}"
        )
    for model in ("SYH", "H", "BS", "BMCSL", "SP", "e2", "WB2"):
        slower, larger = cost_of_components(10_000, model) / cost_of_components(1000, model)
        print(
            f"{model}: 10,000 components take {slower:.1f} times the time of 1,000, and {larger:.1f} times the memory"
        )
    for d, end in FREEZING.items():
        mix, etas = hs.Mixture.binary(0.4, 0.1, d), np.linspace(0, end, 10_000)
        w, reference = (
            seconds(partial(hs.compressibility_factor, mix, etas, "W"), 30),
            seconds(partial(hs.reference_pressure, mix, etas), 30),
        )
        print(f"d = {d}: the reference with its error takes {reference / w:.2f} times W")
    short, long = cost_of_rows(1000), cost_of_rows(10_000)
    print(f"a file of 10,000 rows takes {long:.1f} s, {long / short:.1f} times one of 1,000")
