"""The reference equation of state in plain scalar Python, written from formulation.md and its four tables alone.

Numbers in parentheses are the page's equations, and the names are its symbols. The suffix _p stands for a prime (the
twin), _pp for a double prime (the remainder), and _dot for a dot (the slope in a tracer's mole fraction).
Section 8 is in plain_potentials.py.

A set of amplitudes is a dict with the keys "R4" ... "RN", "f1" ... "f5", "g0" ... "g2", "h1", "h2" and "j".
"""

import csv
import json
from dataclasses import dataclass
from math import acos, atan, comb, cos, exp, expm1, log, sin, sqrt, tan, tanh
from types import SimpleNamespace

from numpy.linalg import cholesky
from scipy.special import betainc

# The page's table of constants, by d.
ETA_F = {2: 0.700, 3: 0.494, 4: 0.31, 5: 0.19}
ETA_END = {2: 0.75, 3: 0.55}
LAST_VIRIAL = {2: 7, 3: 7, 4: 6, 5: 6}
K_J = {2: 12, 3: 12, 4: 5, 5: 5}
EPSILON_1 = {2: -0.87, 3: -0.30, 4: 0.0, 5: 0.19}
EPSILON_2 = {2: 25.0, 3: 0.0, 4: 0.0, 5: 0.0}
EPSILON_PURE = {2: 0.0001, 3: 0.00005, 4: 0.0005, 5: 0.0005}
ALPHA_SIM = {2: 0.1, 3: 0.1, 4: 0.2, 5: 0.3}
CAPITAL_LAMBDA = {2: 1.35, 3: 1.2}

# U_0, U_1, ... and D_1, D_2, ... of Eq. (6), by d.
PADE_U = {
    2: [2.0, -4.117932914565489, 3.33508665919537, -1.3784690058767601, 0.25141940556191544, -0.003593015200178303],
    3: [
        4.0,
        -4.6233265942496065,
        7.946133974930865,
        -6.989688775537631,
        6.253186538645283,
        -3.3129019501037247,
        0.8754908142337344,
    ],
    4: [
        8.0,
        38.66836320343685,
        74.07218895393981,
        35.96248070864338,
        18.918401390631683,
        -21.143128842408238,
        18.793686189171154,
        -6.353278669576735,
    ],
    5: [
        16.0,
        364.6852903550285,
        2324.952174152716,
        3908.3822201616485,
        -50.77700925284635,
        393.6093427546892,
        -211.6670031919761,
        -22.610332869143843,
        29.287099911129665,
    ],
}
PADE_D = {
    2: [-1.622975333105827, 0.9590310131501336, -0.24423337516155885, 0.003593015200178303],
    3: [-0.6558316485624016, 1.5674255737365155, -0.6864295074025216, 0.8754908142337344],
    4: [4.782825478824443, 9.501170781490977, 6.619428489135788, 6.353278669576735],
    5: [21.16783064718928, 114.58783112924966, 123.82516668650449, 29.287099911129665],
}


@dataclass
class Twin:
    """All that section 4 gives. The defaults are those of one size."""

    X_p: dict
    X_pp: dict
    alpha_p: float = 1.0
    s_p: float = 1.0
    lam_p: float = 1.0
    omega_p: float = 1.0
    phi: float = 1.0
    p: float = 0.0


def read_rows(path, d):
    """The rows of a CSV table that belong to the dimension d."""
    with path.open(newline="", encoding="utf-8") as file:
        return [row for row in csv.DictReader(file) if int(row["d"]) == d]


def dot(first, second):
    """The sum of the products of two lists of equal length."""
    return sum(a * b for a, b in zip(first, second, strict=True))


def polynomial(coefficients, y):
    """c_0 + c_1 y + c_2 y^2 + ..."""
    return sum(c * y**i for i, c in enumerate(coefficients))


def polynomial_slope(coefficients, y):
    """c_1 + 2 c_2 y + ..."""
    return sum(i * c * y ** (i - 1) for i, c in enumerate(coefficients) if i > 0)


def components(diameters, amounts):
    """Section 1: the distinct diameters that are present, largest first, and their mole fractions."""
    merged = {}
    for diameter, amount in zip(diameters, amounts, strict=True):
        if amount > 0:
            merged[diameter] = merged.get(diameter, 0.0) + amount
    total = sum(merged.values())
    sigma = sorted(merged, reverse=True)
    x = [merged[diameter] / total for diameter in sigma]
    return sigma, x


def moment(sigma, x, p):
    """Eq. (1): M_p."""
    return dot(x, [diameter**p for diameter in sigma])


def spread(m, delta):
    """Eq. (23): V, Y and Q from the moments m[1] ... m[4] about zero."""
    m_bar_2 = m[2] - m[1] ** 2
    m_bar_3 = m[3] - 3 * m[1] * m_bar_2 - m[1] ** 3
    m_bar_4 = m[4] - 4 * m[1] * m_bar_3 - 6 * m[1] ** 2 * m_bar_2 - m[1] ** 4
    V = m_bar_2 + delta
    Y = m_bar_3 / V
    Q = m_bar_4 - Y * m_bar_3 - m_bar_2**2
    return V, Y, Q


def bounded_moments(w, offsets):
    """Eq. (22): L, and the moments m_k of u, which are 0 where rounding would rule them."""
    average = dot(w, [l_i**2 / (1 + (l_i / 0.3) ** 2) for l_i in offsets])
    L = 2 * sqrt(average + 1e-18)
    if average < 1e-15:
        return L, dict.fromkeys((1, 2, 3, 4), 0.0)
    u = [atan(l_i / L) for l_i in offsets]
    m = {k: dot(w, [u_i**k for u_i in u]) for k in (1, 2, 3, 4)}
    return L, m


def not_one_size(w_pm, l_pm):
    """The numerator of Eq. (25), from [w_+, w_-] and [l_+, l_-]."""
    variance = w_pm[0] * w_pm[1] * (l_pm[0] - l_pm[1]) ** 2
    return -expm1(-((variance / 1e-8) ** 2))


def gauss_rule(w, offsets):
    """Eqs. (24) and (25): the twin's weights [w_+, w_-], its offsets [l_+, l_-], and its trust phi."""
    L, m = bounded_moments(w, offsets)
    V, Y, Q = spread(m, 1e-24)

    Gamma = sqrt(Y**2 + 4 * V)
    l_pm = [L * tan(m[1] + (Y + Gamma) / 2), L * tan(m[1] + (Y - Gamma) / 2)]
    larger = (Gamma + abs(Y)) / (2 * Gamma)
    smaller = 2 * V / (Gamma * (Gamma + abs(Y)))
    w_pm = [smaller, larger] if Y > 0 else [larger, smaller]

    phi = not_one_size(w_pm, l_pm) / (1 + (Q / (3 * V * Gamma**2)) ** 4)
    return w_pm, l_pm, phi


def plurality(w, offsets):
    """Eqs. (27) and (28): p."""
    z = [tanh(l_i / 0.4) for l_i in offsets]
    n_0 = dot(w, [1 - z_i**2 for z_i in z]) + 1e-12
    m = {k: dot(w, [(1 - z_i**2) * z_i**k for z_i in z]) / n_0 for k in (1, 2, 3, 4)}
    _, _, Q = spread(m, 1e-12)
    return n_0 * Q / (n_0 * Q + 0.013)


def lost_order(twin):
    """Eq. (32): G_0, G_1 and G_2."""
    g = [twin.X_p[name] + twin.X_pp[name] for name in ("g0", "g1", "g2")]
    q = g[0] + 1e-30
    saturation = -expm1(-q - q**2 / 4) / q
    return [g_i * saturation for g_i in g]


def term(n, name, twin, state):
    """Eq. (31): T_n of the amplitude with this name."""
    from_twin = state.W_p * twin.X_p[name] * state.t**n
    from_remainder = state.W * twin.X_pp[name] * state.e**n
    return from_twin + from_remainder


def step(y, alpha_p):
    """The smooth step of Eq. (37)."""
    return 1 / (1 + exp((y - alpha_p) / 0.03))


def cholesky_columns(covariance):
    """The columns of the lower triangle whose product with its own transpose is the covariance."""
    return cholesky(covariance).T.tolist() if covariance else []


class Reference:
    """The reference in d = 1 to 5. `tables` is the pathlib.Path of the folder that holds the four tables."""

    def __init__(self, d, tables):
        if d not in (1, 2, 3, 4, 5):
            raise ValueError(f"the reference is defined for d = 1 to 5, not {d}")
        self.d = d
        if d == 1:
            return
        self.N = LAST_VIRIAL[d]
        self.eta_f = ETA_F[d]

        self.b = {}
        for row in read_rows(tables / "pure_virial_modern.csv", d):
            self.b[int(row["n"])] = float(row["b_n"])

        self.kappa = {}
        for row in read_rows(tables / "pure_fluid_fits.csv", d):
            self.kappa[int(row["power"])] = float(row["coefficient"])

        self.series = {}
        for row in read_rows(tables / "reference_series.csv", d):
            coefficients = [float(word) for word in row["coefficients"].split()]
            piece = (float(row["alpha_from"]), float(row["alpha_to"]), coefficients)
            self.series.setdefault((int(row["n1"]), int(row["n2"])), []).append(piece)

        fit = json.loads((tables / "reference_fit.json").read_text(encoding="utf-8"))[str(d)]
        self.c_1, self.c_2, self.c_3 = fit["coefficients"]
        self.cholesky = [cholesky_columns(covariance) for covariance in fit["covariances"]]
        self.scatters = fit["scatters"]

    def pressure(self, diameters, amounts, eta):
        """Z and its standard error. The range of section 7 is not enforced: see `highest_eta`."""
        if self.d == 1:
            return 1 / (1 - eta), 0.0
        sigma, x = components(diameters, amounts)
        twin = self.twin(sigma, x)
        lam, omega = self.sp_numbers(sigma, x)
        Z, E = self.Z_and_error_terms(eta, lam, omega, twin)
        return Z, sqrt(dot(E, E))  # Eq. (45)

    def Z_and_error_terms(self, eta, lam, omega, twin):
        """Sections 5 and 6, which know the mixture only by SP's two numbers and by what section 4 gives."""
        state = self.state(eta, lam, omega, twin)
        parts = self.parts(twin, state)
        return parts.Z, self.error_terms(twin, state, parts)

    def highest_eta(self, diameters, amounts):
        """Section 7: where the reference ends. For rods that is 1, which is itself excluded."""
        if self.d == 1:
            return 1.0
        sigma, x = components(diameters, amounts)
        if self.d in ETA_END and self.stays_fluid(sigma, x):
            return ETA_END[self.d]
        return self.eta_f

    # Section 1. SP and the pure fluid

    def P_2(self, sigma, x):
        """Eq. (2)."""
        total = 0.0
        for i in range(len(x)):
            for j in range(len(x)):
                total += x[i] * x[j] * (sigma[i] + sigma[j]) ** self.d
        return total / (2 * moment(sigma, x, self.d))

    def C(self, sigma_i, sigma_j, sigma_k):
        """The second line of Eq. (3)."""
        product = (sigma_i + sigma_j) * (sigma_i + sigma_k)
        y = sigma_j * sigma_k / product
        order = (self.d + 1) / 2
        return product**self.d * float(betainc(order, order, y))

    def P_3(self, sigma, x):
        """Eq. (3)."""
        total = 0.0
        for i in range(len(x)):
            for j in range(len(x)):
                for k in range(len(x)):
                    total += x[i] * x[j] * x[k] * self.C(sigma[i], sigma[j], sigma[k])
        return total / moment(sigma, x, self.d) ** 2

    def sp_numbers(self, sigma, x):
        """Eq. (4): lambda and omega."""
        b = self.b
        P_2 = self.P_2(sigma, x)
        P_3 = self.P_3(sigma, x)
        A_2 = (P_2 - 1) / (b[2] - 1)
        A_3 = (P_3 - 2 * P_2 + 1) / (b[3] - 2 * b[2] + 1)
        lam = A_2 / A_3
        omega = lam**2 * A_2
        return lam, omega

    def Z_Pade(self, y):
        """Eq. (6)."""
        U = polynomial(PADE_U[self.d], y)
        D = polynomial([1.0, *PADE_D[self.d]], y)
        return 1 + y * U / (D * (1 - y) ** self.d)

    def Z_Pade_slope(self, y):
        """The derivative of Eq. (6), through that of ln(Z_Pade - 1)."""
        U = PADE_U[self.d]
        D = [1.0, *PADE_D[self.d]]
        from_numerator = 1 / y + polynomial_slope(U, y) / polynomial(U, y)
        from_denominator = polynomial_slope(D, y) / polynomial(D, y) - self.d / (1 - y)
        return (self.Z_Pade(y) - 1) * (from_numerator - from_denominator)

    def Z_Kolafa(self, y):
        """Eq. (7)."""
        ratio = y / (1 - y)
        return sum(kappa * ratio**p for p, kappa in self.kappa.items())

    def Z_Kolafa_slope(self, y):
        """The derivative of Eq. (7)."""
        ratio = y / (1 - y)
        slope_in_ratio = sum(p * kappa * ratio ** (p - 1) for p, kappa in self.kappa.items())
        return slope_in_ratio / (1 - y) ** 2

    def Delta(self, eta_e):
        """Eq. (8), and the straight line that continues it beyond freezing."""
        if self.d in (4, 5):
            return 0.0
        if eta_e <= self.eta_f:
            return self.Z_Kolafa(eta_e) - self.Z_Pade(eta_e)
        value = self.Z_Kolafa(self.eta_f) - self.Z_Pade(self.eta_f)
        slope = self.Z_Kolafa_slope(self.eta_f) - self.Z_Pade_slope(self.eta_f)
        return value + slope * (eta_e - self.eta_f)

    # Section 2. Two sizes

    def volume_share(self, alpha, x_L, x_S):
        """Eq. (9): s."""
        return x_L / (x_L + x_S * alpha**self.d)

    def B(self, n1, n2, alpha):
        """Eq. (10), from the row whose interval holds alpha."""
        for alpha_0, alpha_1, coefficients in self.series[n1, n2]:
            if alpha_0 <= alpha <= alpha_1:
                angle = acos(2 * (alpha - alpha_0) / (alpha_1 - alpha_0) - 1)
                return sum(c * cos(i * angle) for i, c in enumerate(coefficients))
        raise ValueError(f"no series holds the size ratio {alpha}")

    def P_n(self, n, alpha, x_L, x_S):
        """Eq. (11)."""
        s = self.volume_share(alpha, x_L, x_S)
        like = self.b[n] * (x_L * s ** (n - 1) + x_S * (1 - s) ** (n - 1))
        unlike = 0.0
        for n1 in range(1, n):
            unlike += comb(n, n1) * s**n1 * (1 - s) ** (n - n1 - 1) * self.B(n1, n - n1, alpha)
        return like + x_S * unlike

    def P_n_SP(self, n, lam, omega):
        """Eq. (12)."""
        total = 0.0
        for m in range(n - 1):
            total += comb(n - 1, m) * (self.b[n - m] - 1) * (lam - 1) ** m
        return 1 + omega * lam ** (-n) * total

    def shapes(self, alpha, s):
        """Eqs. (14) to (16): the hatted shapes, by the names of their amplitudes."""
        f = alpha * (1 - alpha) ** 2
        g = alpha * (1 - alpha) ** 2 * (350 * alpha**2 * (1 - s) + 225 * s)
        h = alpha / (alpha + 0.1) * (1 - alpha) ** 2 / ((1 - alpha) ** 2 + 0.05)
        return {
            "f1": f * (1 - s),
            "f2": f * alpha * (1 - s),
            "f3": f * s**3 * (1 - s),
            "f4": f * (1 - alpha) ** 6 * s**8 * (1 - s),
            "f5": f * alpha,
            "g0": g,
            "g1": g * s,
            "g2": g * s * alpha**4 * (1 - s),
            "h1": h * cos(4 * s),
            "h2": h * sin(4 * s),
            "j": alpha * (1 - alpha) ** K_J[self.d] * s**7,
        }

    def two_sizes(self, alpha, x_L, x_S):
        """Eqs. (13) to (16): the amplitudes X of two sizes, with their s, lambda and omega."""
        s = self.volume_share(alpha, x_L, x_S)
        lam, omega = self.sp_numbers([1.0, alpha], [x_L, x_S])
        X = {}
        for n in range(4, self.N + 1):
            X[f"R{n}"] = self.P_n(n, alpha, x_L, x_S) - self.P_n_SP(n, lam, omega)
        for name, shape in self.shapes(alpha, s).items():
            prefactor = s * (1 - s) if name.startswith("g") else x_S * s
            X[name] = prefactor * shape
        return X, s, lam, omega

    def no_amplitudes(self):
        """Every amplitude, with the value 0."""
        names = [f"R{n}" for n in range(4, self.N + 1)] + list(self.shapes(1.0, 1.0))
        return dict.fromkeys(names, 0.0)

    # Section 3. A tracer

    def tau(self, n, r):
        """The tau_n of Eq. (17)."""
        if n == 2:
            return (1 + r) ** self.d / 2
        if n == 3:
            return (self.C(r, 1, 1) + 2 * self.C(1, 1, r)) / 3
        if r <= 1:
            return self.B(n - 1, 1, r)
        return r**self.d * self.B(1, n - 1, 1 / r)

    def P_dot(self, n, r):
        """Eq. (17)."""
        return n * self.tau(n, r) - self.b[n] - (n - 1) * self.b[n] * r**self.d

    def sp_slopes(self, r):
        """Eq. (18): the slopes of lambda and omega."""
        b = self.b
        A_2_dot = self.P_dot(2, r) / (b[2] - 1)
        A_3_dot = (self.P_dot(3, r) - 2 * self.P_dot(2, r)) / (b[3] - 2 * b[2] + 1)
        lam_dot = A_2_dot - A_3_dot
        omega_dot = 3 * A_2_dot - 2 * A_3_dot
        return lam_dot, omega_dot

    def R_dot(self, n, r):
        """Eq. (19)."""
        b = self.b
        lam_dot, omega_dot = self.sp_slopes(r)
        return self.P_dot(n, r) - (b[n] - 1) * (omega_dot - n * lam_dot) - (n - 1) * (b[n - 1] - 1) * lam_dot

    def gamma(self, r):
        """Eq. (20), for every amplitude."""
        X_dot = {}
        for n in range(4, self.N + 1):
            X_dot[f"R{n}"] = self.R_dot(n, r)
        shapes = self.shapes(r, 1.0) if r <= 1 else self.shapes(1 / r, 0.0)
        for name, shape in shapes.items():
            prefactor = r**self.d if name.startswith("g") else max(1.0, r**self.d)
            X_dot[name] = prefactor * shape
        return {name: slope / r ** (self.d - 1) for name, slope in X_dot.items()}

    # Section 4. Any sizes

    def weights_and_offsets(self, sigma, x):
        """Eq. (21): the w_i and the l_i."""
        surface = moment(sigma, x, self.d - 1)
        w = [x[i] * sigma[i] ** (self.d - 1) / surface for i in range(len(x))]
        mean = dot(w, [log(diameter) for diameter in sigma])
        offsets = [log(diameter) - mean for diameter in sigma]
        return w, offsets

    def mean_gamma(self, w, offsets):
        """The two averages of Eq. (26): gamma_X(exp l) over these offsets, for every amplitude."""
        mean = self.no_amplitudes()
        for w_i, l_i in zip(w, offsets, strict=True):
            for name, gamma in self.gamma(exp(l_i)).items():
                mean[name] += w_i * gamma
        return mean

    def twin(self, sigma, x):
        """Section 4, for distinct diameters that are all present, largest first."""
        if len(sigma) == 1:
            return Twin(X_p=self.no_amplitudes(), X_pp=self.no_amplitudes())

        w, offsets = self.weights_and_offsets(sigma, x)
        if len(sigma) == 2:
            w_pm = w
            l_pm = offsets
            phi = not_one_size(w_pm, l_pm)
            p = 0.0
        else:
            w_pm, l_pm, phi = gauss_rule(w, offsets)
            p = plurality(w, offsets)

        # The second line of Eq. (24)
        alpha_p = exp(l_pm[1] - l_pm[0])
        large = w_pm[0]
        small = w_pm[1] / alpha_p ** (self.d - 1)
        x_L = large / (large + small)
        x_S = small / (large + small)
        X_twin, s_p, lam_p, omega_p = self.two_sizes(alpha_p, x_L, x_S)

        # Eq. (26)
        X_p = {name: phi * X for name, X in X_twin.items()}
        X_mean = self.mean_gamma(w, offsets)
        X_tilde = self.mean_gamma(w_pm, l_pm)
        psi_g = (X_p["g0"] + 1e-9) / (phi * X_tilde["g0"] + 1e-9)
        X_pp = {}
        for name in X_twin:
            psi = psi_g if name.startswith("g") else 1.0
            X_pp[name] = psi * (X_mean[name] - phi * X_tilde[name])
        return Twin(X_p, X_pp, alpha_p, s_p, lam_p, omega_p, phi, p)

    # Section 5. The pressure

    def state(self, eta, lam, omega, twin):
        """Eqs. (5) and (29): the densities and weights of the pure fluid and of the twin."""
        k = eta + lam * (1 - eta)
        eta_e = eta / k
        W = omega / k
        e = eta_e / self.eta_f

        k_p = twin.lam_p / (1 + (twin.lam_p - 1) * eta_e)
        eta_p = k_p * eta_e
        W_p = W * k_p / twin.omega_p
        t = eta_p / self.eta_f
        return SimpleNamespace(eta=eta, lam=lam, eta_e=eta_e, W=W, e=e, eta_p=eta_p, W_p=W_p, t=t)

    def series_terms(self, twin, state):
        """Eq. (30): S' and S''."""
        S_p = 0.0
        S_pp = 0.0
        for n in range(4, self.N + 1):
            S_p += state.W_p * twin.X_p[f"R{n}"] * state.eta_p ** (n - 1)
            S_pp += state.W * twin.X_pp[f"R{n}"] * state.eta_e ** (n - 1)
        return S_p, S_pp

    def before_fit(self, twin, state, Delta, G_0, S_p, S_pp):
        """Eq. (33): J and Z_0."""
        order = state.W * (1 - G_0) * Delta
        j = twin.X_p["j"] + twin.X_pp["j"]
        J = j * (EPSILON_1[self.d] * state.W * state.e**self.N + EPSILON_2[self.d] * order)
        Z_SP = 1 / (1 - state.eta) + state.W * (self.Z_Pade(state.eta_e) - 1 / (1 - state.eta_e))
        Z_0 = Z_SP + S_p + S_pp + order + J
        return J, Z_0

    def two_size_terms(self, twin, state, G):
        """Eq. (34): the F_i that this dimension has."""
        F_i = [term(self.N, name, twin, state) for name in ("f1", "f2", "f3", "f4")]
        F_i.append(state.e**2 * term(self.N, "f5", twin, state))
        if self.d in (2, 3):
            F_i.append(state.W * G[1] * state.e**16)
        if self.d == 2:
            F_i.append(state.W * G[2] * state.e**32)
        return F_i

    def many_size_terms(self, twin, F):
        """Eq. (35): the K_i that this dimension has."""
        return [twin.p * F] if self.d == 2 else []

    def past_freezing(self, state):
        """Eq. (36): xi and Pi."""
        Pi = state.W * self.Z_Pade(state.eta_e)
        if self.d in (4, 5):
            return 0.0, Pi
        xi = max(0.0, state.eta_p - self.eta_f) / (ETA_END[self.d] - self.eta_f)
        return xi, Pi

    def past_freezing_terms(self, twin, xi, Pi, F):
        """Eq. (37): the H_i that this dimension has."""
        if self.d == 2:
            H_1 = xi**2 * Pi
            H_2 = xi**2 * Pi * twin.s_p * exp(-100 * (twin.alpha_p - 0.63) ** 2)
            H_3 = xi**2 * F
            return [H_1, H_2, H_3]
        if self.d == 3:
            H_1 = xi**2 * Pi * (twin.s_p - 0.6) * step(0.68, twin.alpha_p)
            H_2 = xi**2 * Pi * (twin.s_p - 0.6) * step(0.62, twin.alpha_p) * twin.p
            return [H_1, H_2]
        return []

    def parts(self, twin, state):
        """Eq. (38): Z, with the parts of it that the error needs."""
        Delta = self.Delta(state.eta_e)
        S_p, S_pp = self.series_terms(twin, state)
        G = lost_order(twin)
        J, Z_0 = self.before_fit(twin, state, Delta, G[0], S_p, S_pp)
        F_i = self.two_size_terms(twin, state, G)
        F = dot(self.c_1, F_i)
        K_i = self.many_size_terms(twin, F)
        xi, Pi = self.past_freezing(state)
        H_i = self.past_freezing_terms(twin, xi, Pi, F)
        Z = Z_0 + F + dot(self.c_2, K_i) + dot(self.c_3, H_i)
        return SimpleNamespace(
            Z=Z, Z_0=Z_0, Delta=Delta, S_p=S_p, S_pp=S_pp, G_0=G[0], J=J, xi=xi, Pi=Pi, F_i=F_i, K_i=K_i, H_i=H_i
        )

    # Section 6. The error

    def fit_errors(self, parts):
        """Eq. (39), split as section 8 says: independent terms whose squares add up to the square of E_fit."""
        E = []
        for terms, columns in zip([parts.F_i, parts.K_i, parts.H_i], self.cholesky, strict=True):
            E += [dot(terms, column) for column in columns]
        return E

    def rule_of_thumb_errors(self, twin, state, parts):
        """Eqs. (40) and (41): E_1 to E_4."""
        E_1 = EPSILON_PURE[self.d] * state.e**5 * parts.Pi
        E_2 = 0.3 * parts.G_0 * parts.S_pp
        E_3 = 0.3 * parts.J
        nu = 1 - (1 + twin.phi * (twin.lam_p - 1)) / state.lam
        E_4 = 0.01 * state.e**2 * parts.Pi * nu**2 / (nu**2 + 0.05)
        return [E_1, E_2, E_3, E_4]

    def small_ratio_errors(self, twin, state, parts):
        """Eq. (42): E_5 and E_6."""
        zeta = max(0.0, 1 - twin.alpha_p / ALPHA_SIM[self.d])
        chi = twin.phi * (1 - (2 * twin.s_p - 1) ** 4)
        E_5 = 0.5 * zeta * chi * parts.S_p
        E_6 = 0.01 * zeta * chi**2 * state.t**4 * parts.Pi
        return [E_5, E_6]

    def scatter_errors(self, twin, state, parts):
        """Eqs. (43) and (44): E_7 to E_11."""
        G_0 = parts.G_0
        xi = parts.xi
        Pi = parts.Pi
        E_7 = self.scatters.get("two sizes", 0.0) * term(4, "h1", twin, state)
        E_8 = self.scatters.get("two sizes", 0.0) * term(4, "h2", twin, state)
        E_9 = self.scatters.get("ordering", 0.0) * G_0 * (5 - 4 * G_0) * state.W * parts.Delta / (1 + 4 * xi)
        E_10 = self.scatters.get("many sizes", 0.0) * twin.p * G_0 * state.t**2 * Pi
        E_11 = self.scatters.get("past freezing", 0.0) * Pi * xi**2 / (xi + 0.2)
        return [E_7, E_8, E_9, E_10, E_11]

    def error_terms(self, twin, state, parts):
        """The terms of E_fit, and then E_1 to E_11, each with its sign."""
        E = self.fit_errors(parts)
        E += self.rule_of_thumb_errors(twin, state, parts)
        E += self.small_ratio_errors(twin, state, parts)
        E += self.scatter_errors(twin, state, parts)
        return E

    # Section 7. The range

    def stays_fluid(self, sigma, x):
        """Eqs. (46) and (47), where a value within 1e-9 of a limit counts as within it."""
        slack = 1e-9
        Lambda = CAPITAL_LAMBDA[self.d]
        twin = self.twin(sigma, x)
        w, offsets = self.weights_and_offsets(sigma, x)

        ratio = twin.alpha_p ** (1 + twin.p)
        surface_share = twin.s_p * twin.alpha_p / (twin.s_p * twin.alpha_p + 1 - twin.s_p)
        near_mean = dot(w, [exp(-2 * (l_i / log(Lambda)) ** 2) for l_i in offsets])
        return (
            ratio <= 1 / Lambda + slack
            and twin.s_p <= 0.9 + slack
            and 0.2 - slack <= surface_share <= 0.8 + slack
            and near_mean <= 0.8 + slack
        )
