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


def sections(thing):
    _, *parts = re.split(r"^(\w[\w ]*)\n-+\n", inspect.getdoc(thing), flags=re.M)
    return dict(zip(parts[::2], parts[1::2], strict=True))


def names_in(section):
    return [name for names in re.findall(r"^(\S.*?) : ", section, re.M) for name in names.split(", ")]


@pytest.mark.parametrize("function", CALLABLES, ids=lambda function: function.__name__)
def test_help_lists_each_parameter_with_its_default(function):
    stated, parameters = sections(function), inspect.signature(function).parameters
    assert {"Parameters", "Raises", "See Also", "Examples"} <= set(stated)
    assert "Returns" in stated or function is hs.Mixture
    assert names_in(stated["Parameters"]) == list(parameters)
    for name, parameter in parameters.items():
        if parameter.default not in (None, parameter.empty):
            assert re.search(rf'^{name} : .*default "?{parameter.default}"?$', stated["Parameters"], re.M), name
    for other in names_in(stated["See Also"]):
        assert pydoc.locate(f"hsmix_core.{other}"), other


@pytest.mark.parametrize("function", CALLABLES, ids=lambda function: function.__name__)
def test_a_person_can_read_the_signature(function):
    signature = str(inspect.signature(function))
    assert "numpy" not in signature and len(signature) < 300


@pytest.mark.parametrize("kind", RESULT_TYPES)
def test_a_result_lists_its_attributes(kind):
    offered = {name for name in (*dir(kind), *kind.__dataclass_fields__) if not name.startswith("_")}
    assert set(names_in(sections(kind)["Attributes"])) == offered


def test_the_help_of_z_names_every_equation():
    assert [name for name in (*BY_NAME, *EQUATIONS) if f'"{name}"' not in hs.compressibility_factor.__doc__] == []
