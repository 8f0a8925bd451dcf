"""Each public name's help() stands alone. pytest runs its example as a doctest."""

import inspect
import pydoc
import re

import pytest

import hsmix_core as hs
from hsmix_core.known import EQUATIONS
from hsmix_core.properties import BY_NAME

RESULT_TYPES = [hs.ReferenceValue, hs.VirialEstimate, hs.PressureEstimate]
CONSTRUCTORS = [hs.Mixture.binary, hs.Mixture.from_amounts, hs.Mixture.from_distribution]
PUBLIC = [getattr(hs, name) for name in hs.__all__]
CALLABLES = [each for each in PUBLIC if each not in (*RESULT_TYPES, hs.InputError)] + CONSTRUCTORS

each_callable = pytest.mark.parametrize("function", CALLABLES, ids=lambda function: function.__name__)


def sections(thing):
    """The text under each heading of a docstring in numpydoc's form."""
    _, *parts = re.split(r"^(\w[\w ]*)\n-+\n", inspect.getdoc(thing), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def names_in(section):
    """The names on lines such as "n1, n2 : int"."""
    return [name for names in re.findall(r"^(\S.*?) : ", section, re.M) for name in names.split(", ")]


@each_callable
def test_help_has_every_section(function):
    required = {"Parameters", "Raises", "See Also", "Examples"}
    if not inspect.isclass(function):
        required.add("Returns")

    assert required <= set(sections(function))


@each_callable
def test_help_lists_the_parameters_in_order(function):
    assert names_in(sections(function)["Parameters"]) == list(inspect.signature(function).parameters)


@each_callable
def test_help_states_each_default(function):
    stated = sections(function)["Parameters"]

    for name, parameter in inspect.signature(function).parameters.items():
        if parameter.default not in (None, parameter.empty):
            assert re.search(rf'^{name} : .*default "?{parameter.default}"?$', stated, re.M), name


@each_callable
def test_see_also_names_what_exists(function):
    for name in names_in(sections(function)["See Also"]):
        assert pydoc.locate(f"hsmix_core.{name}"), name


@each_callable
def test_a_person_can_read_the_signature(function):
    signature = str(inspect.signature(function))

    assert "numpy" not in signature  # as it is when an alias such as ArrayLike is spelled out
    assert len(signature) < 300  # a few lines of a terminal


@pytest.mark.parametrize("kind", RESULT_TYPES)
def test_a_result_lists_its_attributes(kind):
    offered = {name for name in (*dir(kind), *kind.__dataclass_fields__) if not name.startswith("_")}

    assert set(names_in(sections(kind)["Attributes"])) == offered


def test_the_help_of_z_names_every_equation():
    for name in (*BY_NAME, *EQUATIONS):
        assert f'"{name}"' in hs.compressibility_factor.__doc__
