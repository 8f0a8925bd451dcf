"""Explore's numbers as a script."""

import numpy as np

from hsmix_core.properties import virial_or_nan

from ...drawing.sources import why_no_virials
from ...scene import Scene
from .. import python


def script(scene: Scene) -> str:
    functions = ("compressibility_factor", "excess_free_energy", "excess_chemical_potentials")
    lines = python.binary(scene)
    lines += python.reference(scene.mixture, scene.eta)
    lines += python.for_each_model(scene, scene.eos_models, functions)
    lines += _reference_virials(scene.d, scene.n, scene.alpha)
    lines += _model_virials(scene)
    return python.script(*lines)


def _reference_virials(d: int, n: int, alpha: float) -> list[str]:
    """The lines that print the reference's B*, for each family that has one."""
    families = []
    for n1 in range(1, n):
        reference, _ = virial_or_nan(n1, n - n1, np.asarray(alpha), d)
        if not np.isnan(reference):
            families.append(n1)
    if not families:
        return []
    return [
        "",
        f"for n1 in {families}:",
        f'    print("B*", n1, {n} - n1, hs.reference_virial(n1, {n} - n1, {alpha!r}, d={d}))',
    ]


def _model_virials(scene: Scene) -> list[str]:
    """The lines that print each chosen model's B*, for every family."""
    names = [model.name for model in scene.virial_models]
    if not names or why_no_virials(scene):
        return []
    call = f"hs.reduced_virial(n1, {scene.n} - n1, {scene.alpha!r}, {scene.d}, model, {scene.table!r})"
    return [f"for model in {names}:", f"    print(model, [{call} for n1 in range(1, {scene.n})])"]
