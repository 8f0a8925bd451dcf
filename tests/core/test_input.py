"""Numbers as researchers hold them: with units, masks and rounding, and inside other objects."""

from decimal import Decimal
from fractions import Fraction
from functools import partial

import numpy as np
import pandas as pd
import pint
import pytest
import xarray as xr
from pytest import approx
from scipy.optimize import fsolve

import hsmix_core as hs

UNITS = pint.get_application_registry()
MIX = hs.Mixture([1, 0.5], [0.25, 0.75])
Z = hs.compressibility_factor
WITH_PURE = [
    Z,
    hs.excess_free_energy,
    hs.excess_chemical_potentials,
    hs.isothermal_compressibility,
    hs.contact_values,
    hs.packing_fraction,
]
ON_ARRAYS = {
    **{function.__name__: partial(function, MIX) for function in WITH_PURE},
    "reference_pressure": lambda eta: hs.reference_pressure(MIX, eta).value,
    "reference_virial": lambda alpha: hs.reference_virial(2, 2, alpha).error,
    "reduced_virial": partial(hs.reduced_virial, 2, 2),
    "exact_virial": partial(hs.exact_virial, 3, 1),
}


@pytest.mark.parametrize("function", WITH_PURE)
def test_a_pure_fluid_that_is_not_z_is_refused(function):
    def z_less_one(eta):
        return (4 * eta - 2 * eta**2) / (1 - eta) ** 3

    with pytest.raises(ValueError, match="pure must be Z"):
        function(MIX, 0.4, pure=z_less_one)


def test_a_pure_fluid_that_starts_above_zero_still_gives_z():
    def table(eta):
        if np.min(eta) < 0.3:
            raise ValueError("outside the table")
        return Z(hs.Mixture([1], [1]), eta)

    assert Z(MIX, 0.4, pure=table) == approx(Z(MIX, 0.4))


def test_a_ratio_of_lengths_is_converted():
    alpha = 500 * UNITS.nm / (1 * UNITS.um)

    assert hs.reduced_virial(2, 2, alpha) == approx(1.0962, abs=5e-5)  # the value at α = 0.5, to its last digit


def test_a_percentage_is_converted():
    assert Z(MIX, 0.5 * UNITS.percent) == approx(1.0171, abs=5e-5)  # the value at η = 0.005, to its last digit
    assert hs.Mixture.binary(0.5, 25 * UNITS.percent) == MIX


@pytest.mark.parametrize(
    "etas",
    [
        pytest.param([40 * UNITS.percent, 0.2], id="a list"),
        pytest.param(xr.DataArray([40, 20], attrs={"units": "%"}), id="a DataArray with a unit"),
        pytest.param(xr.DataArray([40, 20] * UNITS.percent), id="a DataArray of quantities"),
        pytest.param(xr.Variable("state", [40, 20], {"units": "%"}), id="a Variable with a unit"),
    ],
)
def test_percentages_inside_other_objects_are_converted(etas):
    assert np.asarray(Z(MIX, etas)) == approx(Z(MIX, [0.4, 0.2]))


def test_labels_are_not_mistaken_for_attributes():
    etas = pd.Series([0.1, 0.2], index=["variable", "units"])

    assert np.asarray(Z(MIX, etas)) == approx(Z(MIX, [0.1, 0.2]))


@pytest.mark.parametrize(
    "diameters",
    [[1 * UNITS.um, 500 * UNITS.nm], [1, 0.5] * UNITS.um, pd.Series([1 * UNITS.um, 500 * UNITS.nm], dtype=object)],
)
def test_diameters_are_taken_in_the_unit_of_the_first(diameters):
    assert hs.Mixture(diameters, [0.25, 0.75]).diameters == approx((1, 0.5))
    assert hs.Mixture.from_amounts(diameters, [1 * UNITS.mol, 3000 * UNITS.mmol]).fractions == approx((0.25, 0.75))


@pytest.mark.parametrize(
    "call",
    [
        lambda: Z(MIX, 0.4 * UNITS.m),
        lambda: Z(MIX, xr.DataArray(0.4, attrs={"units": "nm"})),
        lambda: hs.packing_fraction(MIX, 5 * UNITS.Pa),
        lambda: hs.sample_virial(2, 2, 0.5, seconds=1 * UNITS.ms),
        lambda: hs.Mixture([1 * UNITS.um, 0.5], [0.5, 0.5]),
        lambda: hs.Mixture([1, 0.5 * UNITS.um], [0.5, 0.5]),
        lambda: hs.Mixture([1 * UNITS.um, 0.5 * UNITS.s], [0.5, 0.5]),
    ],
)
def test_other_units_are_refused(call):
    with pytest.raises(ValueError, match="unit"):
        call()


@pytest.mark.parametrize("function", ON_ARRAYS.values(), ids=ON_ARRAYS)
def test_a_mask_is_kept_and_what_it_hides_is_not_looked_at(function):
    found = function(np.ma.array([[0.4, -999], [np.nan, 0.2]], mask=[[0, 1], [1, 0]]))

    assert found.mask[0, 1].all()
    assert found.mask[1, 0].all()
    assert not found.mask[0, 0].any()
    assert np.asarray(found[1, 1]) == approx(function(0.2))


@pytest.mark.parametrize("function", ON_ARRAYS.values(), ids=ON_ARRAYS)
def test_a_masked_number_gives_a_masked_result(function):
    assert np.ma.is_masked(function(np.ma.masked))


def test_a_masked_component_is_refused():
    with pytest.raises(ValueError, match="masked"):
        hs.Mixture(np.ma.array([1, 0.5], mask=[0, 1]), [0.5, 0.5])


def test_a_fraction_that_rounds_below_zero_is_forgiven():
    mix = hs.Mixture([1, 0.5, 0.3], [0.8, 0.2, 1 - 0.8 - 0.2])

    assert Z(mix, 0.4) == approx(6.520702, abs=5e-7)  # the value without the third size, to its last digit


def test_a_fraction_that_rounds_above_one_is_forgiven():
    assert hs.Mixture.binary(0.5, 0.1 * 3 / 0.3).fractions == (1, 0)


def test_fractions_in_single_precision_are_made_to_add_up():
    amounts = np.random.default_rng(1).random(1000, np.float32)

    mix = hs.Mixture(np.linspace(1, 2, 1000), amounts / amounts.sum())

    assert sum(mix.fractions) == approx(1, abs=1e-14)  # rounding in double precision


def test_an_alpha_that_rounds_below_the_references_range_is_forgiven():
    assert hs.reference_virial(2, 2, 0.15 - 0.1) == hs.reference_virial(2, 2, 0.05)


def test_an_eta_that_rounds_above_the_references_range_is_forgiven():
    freezing = np.float32(0.31)

    assert hs.reference_pressure(hs.Mixture([1], [1], 4), freezing).value > 1


@pytest.mark.parametrize("fractions", [[0.5, 0.49], [25, 75]])
def test_a_wrong_sum_of_fractions_is_refused(fractions):
    with pytest.raises(ValueError, match="from_amounts"):
        hs.Mixture([1, 0.5], fractions)


@pytest.mark.parametrize(
    "mixture_of",
    [lambda x1: hs.Mixture.binary(0.3, x1), lambda x1: hs.Mixture([1, 0.3], [x1, 1 - x1])],
    ids=["binary", "Mixture"],
)
def test_a_solver_may_pass_arrays_of_one(mixture_of):
    root = fsolve(lambda x1: Z(mixture_of(x1), 0.4) - 6, 0.5)

    assert root == approx([0.735457], abs=5e-7)  # its last digit


@pytest.mark.parametrize(
    "kind", [Decimal, Fraction, lambda text: xr.DataArray([float(text)])[0], lambda text: np.array(float(text))]
)
def test_other_kinds_of_number_count_as_floats(kind):
    assert Z(hs.Mixture.binary(kind("0.5"), kind("0.25"), kind("3")), kind("0.4")) == Z(MIX, 0.4)
    assert hs.Mixture([kind("1"), kind("0.5")], (kind("0.25"), 0.75)) == MIX


@pytest.mark.parametrize(
    "eta", [None, "0.4", [0.1, [0.2, 0.3]], True, 0.4j, pd.NA, {0.4}, Decimal("NaN"), 10**400, np.timedelta64(0)]
)
def test_what_is_no_number_is_refused(eta):
    with pytest.raises(ValueError, match="eta = "):
        Z(MIX, eta)


@pytest.mark.parametrize(
    ("unit", "right", "wrong"),
    [("ml", "volume", "number"), ("g", "volume", "number"), ("mmol", "number", "volume"), ("1/ml", "number", "volume")],
)
def test_amounts_whose_unit_contradicts_their_weighting_are_refused(unit, right, wrong):
    expected = hs.Mixture.from_amounts([2, 1], [1, 3], by=right)
    series = pd.Series([1, 3])
    series.attrs["units"] = unit

    for amounts in (pint.Quantity([1, 3], unit), xr.Variable("size", [1, 3], {"units": unit}), series):
        assert hs.Mixture.from_amounts([2, 1], amounts, by=right) == expected
        with pytest.raises(ValueError, match=f"by = '{wrong}'.*'{right}' for amounts in"):
            hs.Mixture.from_amounts([2, 1], amounts, by=wrong)


def test_an_area_is_a_volume_only_for_discs():
    areas = pint.Quantity([4, 1], "cm**2")

    assert hs.Mixture.from_amounts([2, 1], areas, 2, "volume").fractions == (0.5, 0.5)
    with pytest.raises(ValueError, match="its unit is that of an area"):
        hs.Mixture.from_amounts([2, 1], areas, 3, "volume")
