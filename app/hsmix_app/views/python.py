"""“Copy as Python”: the pieces of script that views share. They use the public interface alone."""

from collections.abc import Sequence

from hsmix_core import Mixture, __version__
from hsmix_core.models import Model

from ..drawing.sources import models_at, why_no_pressures, why_no_reference
from ..scene import Scene


def script(*lines: str) -> str:
    """The text of a whole script: the import, then these lines."""
    return "\n".join([f"import hsmix_core as hs  # hsmix {__version__}", *lines, ""])


def binary(scene: Scene) -> list[str]:
    """The lines that set `mix` and `eta` to the sliders' mixture of two sizes."""
    return ["", f"mix, eta = hs.Mixture.binary(alpha={scene.alpha!r}, x1={scene.x1!r}, d={scene.d}), {scene.eta!r}"]


def reference(mix: Mixture, eta: float, with_potentials: bool = True) -> list[str]:
    """The lines that print the reference's values, or SP's estimate of Z where there is no reference."""
    if reason := why_no_reference(mix, eta):
        return [f'print("Z is about", hs.compressibility_factor(mix, eta, "SP"))  # {reason}']
    lines = [
        "z = hs.reference_pressure(mix, eta)",
        'print("Z =", z, *z.warnings)',
        'print("beta a =", hs.reference_free_energy(mix, eta))',
    ]
    if with_potentials:
        lines.append('print("beta mu =", hs.reference_chemical_potentials(mix, eta))')
    return lines


def for_each_model(scene: Scene, models: list[Model], functions: Sequence[str]) -> list[str]:
    """The lines of a loop that prints these functions for each model that reaches the scene's η, if any does."""
    if why_no_pressures(scene):
        return []
    models_in_range, _ = models_at(scene, models, scene.eta)
    if not models_in_range:
        return []
    names = [model.name for model in models_in_range]
    calls = [f"    print(model, hs.{function}(mix, eta, model, pure={scene.pure!r}))" for function in functions]
    return [f"for model in {names}:", *calls]
