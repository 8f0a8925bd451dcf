"""Explore's numbers as a script."""

import numpy as np

from hsmix_core.properties import virial_or_nan

from ...drawing.sources import why_no_virials
from ...scene import Scene
from .. import python


def script(scene: Scene) -> str:
    functions = ("compressibility_factor", "excess_free_energy", "excess_chemical_potentials")
    lines = [*python.binary(scene), *python.reference(scene.mixture, scene.eta)]
    lines += python.for_each_model(scene, scene.eos_models, functions)
    d, n, alpha = scene.d, scene.n, scene.alpha
    if known := [n1 for n1 in range(1, n) if not np.isnan(virial_or_nan(n1, n - n1, np.asarray(alpha), d)[0])]:
        lines += [
            "",
            f"for n1 in {known}:",
            f'    print("B*", n1, {n} - n1, hs.reference_virial(n1, {n} - n1, {alpha!r}, d={d}))',
        ]
    if scene.virial_models and not why_no_virials(scene):
        call = f"hs.reduced_virial(n1, {n} - n1, {alpha!r}, {d}, model, {scene.table!r})"
        lines += [
            f"for model in {[model.name for model in scene.virial_models]}:",
            f"    print(model, [{call} for n1 in range(1, {n})])",
        ]
    return python.script(*lines)
