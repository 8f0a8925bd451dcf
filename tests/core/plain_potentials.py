"""Section 8 of formulation.md in plain Python, written from the page alone: βa, βμ and their errors.

The integral is a Gauss–Legendre sum, and the slopes are central differences. Z − 1 and each term of its error go
through the same linear steps, so they travel together in one array: entry 0 is the value, and the rest are the terms
of its error.

The volume is fixed, and holds N_all = 1 before a particle is added. So the N_i start as the mole fractions.
"""

from dataclasses import replace
from itertools import pairwise
from math import exp, hypot, log, sqrt

import numpy as np
from plain_reference import components, dot, moment

# On each smooth stretch. Kolafa's high powers rise steeply: for discs, 16 nodes would miss βμ by 3e-5 of its value.
NODES, WEIGHTS = np.polynomial.legendre.leggauss(28)
STEP = 1e-5  # of the central differences, whose errors go as STEP² and as rounding/STEP


def free_energy(reference, diameters, amounts, eta):
    """βa and its standard error."""
    if reference.d == 1:
        return -log(1 - eta), 0.0
    sigma, x = components(diameters, amounts)
    beta_a = integral(reference, sigma, x, eta, reference.twin(sigma, x))
    return beta_a[0], hypot(*beta_a[1:])


def chemical_potentials(reference, diameters, amounts, eta):
    """The βμ_i and their standard errors, in the order of the diameters, for η > 0. An amount of 0 is a probe."""
    sigma = list(diameters)
    x = [amount / sum(amounts) for amount in amounts]
    sizes = range(len(sigma))
    if reference.d == 1:
        return rod_potentials(sigma, x, eta), [0.0 for _ in sizes]

    Theta = abundances(sigma, x, reference.d)
    tent = [[max(0.0, 1 - abs(log(sigma[i] / sigma[j])) / 0.001) for j in sizes] for i in sizes]
    Theta_bar = [dot(tent[i], Theta) for i in sizes]
    theta = [plenty(Theta_bar[i]) for i in sizes]

    # Eq. (52). An absent size has no abundance, so its exact slope is never needed.
    tracer = [tracer_slope(reference, sigma, x, eta, i) for i in sizes]
    difference = {j: exact_slope(reference, sigma, x, eta, j) - tracer[j] for j in sizes if x[j] > 0}
    Xi = [sum(tent[i][j] * Theta[j] * difference[j] for j in difference) / max(Theta_bar[i], 0.3) for i in sizes]
    mu_tracer = [tracer[i][0] for i in sizes]
    vartheta = [theta[i] * within_limit(Xi[i][0], Theta_bar[i], mu_tracer[i]) for i in sizes]

    correction = [vartheta[i] * Xi[i][0] for i in sizes]
    Omega = spread_corrections(correction, mu_tracer)
    mu = with_euler_restored(x, eta, mu_tracer, Omega)

    E_12 = tracer_errors(eta, Theta, vartheta, Omega, mu_tracer)
    errors = []
    for i in sizes:
        terms = tracer[i][1:] + vartheta[i] * Xi[i][1:]
        errors.append(hypot(*terms, E_12[i]))
    return mu, errors


def rod_potentials(sigma, x, eta):
    """Eq. (48) with Z = 1/(1 − η), in closed form."""
    rho = eta / moment(sigma, x, 1)
    return [-log(1 - eta) + rho * sigma_i / (1 - eta) for sigma_i in sigma]


# The integral


def eta_before_mapping(eta_e, lam):
    """Eq. (5) solved for η."""
    return lam * eta_e / (1 + (lam - 1) * eta_e)


def kinks(reference, lam, twin):
    """The two η at which ∂²Z/∂η² may jump: where η_e = η_f, and where η′ = η_f by Eq. (29)."""
    eta_f = reference.eta_f
    eta_e_where_twin_freezes = eta_f / (eta_f + twin.lam_p * (1 - eta_f))
    return [eta_before_mapping(eta_f, lam), eta_before_mapping(eta_e_where_twin_freezes, lam)]


def integral(reference, sigma, x, eta, twin):
    """Eq. (48): βa and the terms of its error, summed from kink to kink."""
    lam, omega = reference.sp_numbers(sigma, x)
    passed = sorted({kink for kink in kinks(reference, lam, twin) if kink < eta})
    total = 0.0
    for start, end in pairwise([0.0, *passed, eta]):
        half = (end - start) / 2
        for node, weight in zip(NODES.tolist(), WEIGHTS.tolist(), strict=True):
            y = start + half * (1 + node)
            Z, E = reference.Z_and_error_terms(y, lam, omega, twin)
            total += half * weight * np.array([Z - 1, *E]) / y
    return total


# The two slopes


def after_adding(d, sigma, x, eta, i, dN):
    """The mole fractions and the packing fraction once dN particles of size i have joined the same volume."""
    N = list(x)
    N[i] += dN
    new_x = [N_j / (1 + dN) for N_j in N]
    new_eta = eta * moment(sigma, N, d) / moment(sigma, x, d)
    return new_x, new_eta


def exact_slope(reference, sigma, x, eta, i):
    """Eq. (48), for a size that is present: the twin is found anew."""

    def total_free_energy(dN):
        new_x, new_eta = after_adding(reference.d, sigma, x, eta, i, dN)
        twin = reference.twin(*components(sigma, new_x))
        return (1 + dN) * integral(reference, sigma, new_x, new_eta, twin)

    dN = STEP * x[i]
    return (total_free_energy(dN) - total_free_energy(-dN)) / (2 * dN)


def remainder_slopes(reference, sigma, x, i):
    """Eq. (49): N_all ∂X″/∂N_i for every amplitude."""
    d = reference.d
    w, offsets = reference.weights_and_offsets(sigma, x)
    gamma = reference.gamma(exp(offsets[i]))
    mean = reference.mean_gamma(w, offsets)
    surface = sigma[i] ** (d - 1) / moment(sigma, x, d - 1)
    return {name: surface * (gamma[name] - mean[name]) for name in gamma}


def tracer_slope(reference, sigma, x, eta, i):
    """The same derivative with the twin held, but for its remainders. Section 1 bears a probe's negative amount."""
    d = reference.d
    twin = reference.twin(*components(sigma, x))
    slopes = remainder_slopes(reference, sigma, x, i)

    def total_free_energy(dN):
        new_x, new_eta = after_adding(d, sigma, x, eta, i, dN)
        X_pp = {name: X + dN * slopes[name] for name, X in twin.X_pp.items()}
        return (1 + dN) * integral(reference, sigma, new_x, new_eta, replace(twin, X_pp=X_pp))

    dN = STEP * min(1.0, moment(sigma, x, d) / sigma[i] ** d)  # small in number and in volume
    return (total_free_energy(dN) - total_free_energy(-dN)) / (2 * dN)


# Joining them


def abundances(sigma, x, d):
    """Eq. (50): the Θ_i."""
    M_d = moment(sigma, x, d)
    return [x_i / 0.001 + x_i * sigma_i**d / (0.01 * M_d) for sigma_i, x_i in zip(sigma, x, strict=True)]


def plenty(Theta_bar):
    """Eq. (51): θ."""
    y = min(1.0, max(0.0, (Theta_bar - 0.3) / 0.7))
    return y**2 * (3 - 2 * y)


def within_limit(Xi, Theta_bar, mu_tracer):
    """The minimum in Eq. (52), which is 1 where Ξ = 0."""
    limit = 0.03 * min(10, max(1, Theta_bar)) * mu_tracer
    return 1.0 if abs(Xi) <= limit else limit / abs(Xi)


def spread_corrections(correction, mu_tracer):
    """Eq. (53): the Ω_i, from the corrections ϑ_j Ξ_j."""
    sizes = range(len(correction))
    Omega = []
    for i in sizes:
        gap = [0.4 * abs(mu_tracer[i] - mu_tracer[j]) for j in sizes]
        up = max(max(0.0, correction[j]) - gap[j] for j in sizes)
        down = max(max(0.0, -correction[j]) - gap[j] for j in sizes)
        Omega.append(up - down)
    return Omega


def with_euler_restored(x, eta, mu_tracer, Omega):
    """Eq. (54): the βμ_i."""
    sizes = range(len(x))
    Upsilon = [mu_tracer[i] + Omega[i] + log(1 - eta) for i in sizes]
    excess = dot(x, Omega) / dot(x, Upsilon)
    return [mu_tracer[i] + Omega[i] - Upsilon[i] * excess for i in sizes]


def tracer_errors(eta, Theta, vartheta, Omega, mu_tracer):
    """Eq. (55): the E_12,i."""
    sizes = range(len(Theta))
    rel = [Omega[i] / mu_tracer[i] for i in sizes]
    mean_square = dot(Theta, [rel_j**2 for rel_j in rel]) / sum(Theta)
    return [(1 - vartheta[i]) * (mu_tracer[i] + log(1 - eta)) * sqrt(rel[i] ** 2 + mean_square) for i in sizes]
