"""The boiling point of water and the enthalpy of steam, by IAPWS-IF97 (release R7-97).

The equations are written out because seuif97 has no wheel for 32-bit or ARM64 Windows, and no
marker can leave a dependency out for a 32-bit Python. The caller keeps to the range of steam.
"""

import functools
import math

_ZERO_CELSIUS = 273.15
_GAS_CONSTANT = 0.461526
"""In kJ/(kg·K)."""
_CRITICAL_KELVIN = 647.096
_CRITICAL_DENSITY = 322.0
_REGION_3_KELVIN = 623.15
_DENSITY_STEP = 2.0

# fmt: off
_SATURATION = (
    0.11670521452767e4, -0.72421316703206e6, -0.17073846940092e2, 0.12020824702470e5,
    -0.32325550322333e7, 0.14915108613530e2, -0.48232657361591e4, 0.40511340542057e6,
    -0.23855557567849, 0.65017534844798e3,
)
_BOUNDARY_2_3 = (0.34805185628969e3, -0.11671859879975e1, 0.10192970039326e-2)
# The exponent J and the coefficient n of each term.
_REGION_2_IDEAL = (
    (0, -0.96927686500217e1), (1, 0.10086655968018e2), (-5, -0.56087911283020e-2),
    (-4, 0.71452738081455e-1), (-3, -0.40710498223928), (-2, 0.14240819171444e1),
    (-1, -0.43839511319450e1), (2, -0.28408632460772), (3, 0.21268463753307e-1),
)
# The exponents I and J, and the coefficient n.
_REGION_2_RESIDUAL = (
    (1, 0, -0.17731742473213e-2), (1, 1, -0.17834862292358e-1), (1, 2, -0.45996013696365e-1),
    (1, 3, -0.57581259083432e-1), (1, 6, -0.50325278727930e-1), (2, 1, -0.33032641670203e-4),
    (2, 2, -0.18948987516315e-3), (2, 4, -0.39392777243355e-2), (2, 7, -0.43797295650573e-1),
    (2, 36, -0.26674547914087e-4), (3, 0, 0.20481737692309e-7), (3, 1, 0.43870667284435e-6),
    (3, 3, -0.32277677238570e-4), (3, 6, -0.15033924542148e-2), (3, 35, -0.40668253562649e-1),
    (4, 1, -0.78847309559367e-9), (4, 2, 0.12790717852285e-7), (4, 3, 0.48225372718507e-6),
    (5, 7, 0.22922076337661e-5), (6, 3, -0.16714766451061e-10), (6, 16, -0.21171472321355e-2),
    (6, 35, -0.23895741934104e2), (7, 0, -0.59059564324270e-17), (7, 11, -0.12621808899101e-5),
    (7, 25, -0.38946842435739e-1), (8, 8, 0.11256211360459e-10), (8, 36, -0.82311340897998e1),
    (9, 13, 0.19809712802088e-7), (10, 4, 0.10406965210174e-18), (10, 10, -0.10234747095929e-12),
    (10, 14, -0.10018179379511e-8), (16, 29, -0.80882908646985e-10), (16, 50, 0.10693031879409),
    (18, 57, -0.33662250574171), (20, 20, 0.89185845355421e-24), (20, 35, 0.30629316876232e-12),
    (20, 48, -0.42002467698208e-5), (21, 21, -0.59056029685639e-25), (22, 53, 0.37826947613457e-5),
    (23, 39, -0.12768608934681e-14), (24, 26, 0.73087610595061e-28), (24, 40, 0.55414715350778e-16),
    (24, 58, -0.94369707241210e-6),
)
_REGION_3_LOGARITHM = 0.10658070028513e1
_REGION_3 = (
    (0, 0, -0.15732845290239e2), (0, 1, 0.20944396974307e2), (0, 2, -0.76867707878716e1),
    (0, 7, 0.26185947787954e1), (0, 10, -0.28080781148620e1), (0, 12, 0.12053369696517e1),
    (0, 23, -0.84566812812502e-2), (1, 2, -0.12654315477714e1), (1, 6, -0.11524407806681e1),
    (1, 15, 0.88521043984318), (1, 17, -0.64207765181607), (2, 0, 0.38493460186671),
    (2, 2, -0.85214708824206), (2, 6, 0.48972281541877e1), (2, 7, -0.30502617256965e1),
    (2, 22, 0.39420536879154e-1), (2, 26, 0.12558408424308), (3, 0, -0.27999329698710),
    (3, 2, 0.13899799569460e1), (3, 4, -0.20189915023570e1), (3, 16, -0.82147637173963e-2),
    (3, 26, -0.47596035734923), (4, 0, 0.43984074473500e-1), (4, 2, -0.44476435428739),
    (4, 4, 0.90572070719733), (4, 26, 0.70522450087967), (5, 1, 0.10770512626332),
    (5, 3, -0.32913623258954), (5, 26, -0.50871062041158), (6, 0, -0.22175400873096e-1),
    (6, 2, 0.94260751665092e-1), (6, 26, 0.16436278447961), (7, 2, -0.13503372241348e-1),
    (8, 26, -0.14834345352472e-1), (9, 2, 0.57922953628084e-3), (9, 26, 0.32308904703711e-2),
    (10, 0, 0.80964802996215e-4), (10, 1, -0.16557679795037e-3), (11, 26, -0.44923899061815e-4),
)
# fmt: on


def boiling_celsius(mpa: float) -> float:
    """The saturation temperature at an absolute pressure up to the critical one."""
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = _SATURATION
    beta = math.sqrt(math.sqrt(mpa))
    e = beta**2 + n3 * beta + n6
    f = n1 * beta**2 + n4 * beta + n7
    g = n2 * beta**2 + n5 * beta + n8
    d = 2 * g / (-f - math.sqrt(f**2 - 4 * e * g))
    return (n10 + d - math.sqrt((n10 + d) ** 2 - 4 * (n9 + n10 * d))) / 2 - _ZERO_CELSIUS


def boiling_mpa(celsius: float) -> float:
    """The saturation pressure at a temperature up to the critical one."""
    n1, n2, n3, n4, n5, n6, n7, n8, n9, n10 = _SATURATION
    kelvin = celsius + _ZERO_CELSIUS
    theta = kelvin + n9 / (kelvin - n10)
    a = theta**2 + n1 * theta + n2
    b = n3 * theta**2 + n4 * theta + n5
    c = n6 * theta**2 + n7 * theta + n8
    return (2 * c / (-b + math.sqrt(b**2 - 4 * a * c))) ** 4


@functools.lru_cache(maxsize=1024)
def steam_enthalpy(mpa: float, celsius: float) -> float:
    """In kJ/kg, for steam at or above its boiling point, up to 100 MPa and 800 °C."""
    kelvin = celsius + _ZERO_CELSIUS
    n1, n2, n3 = _BOUNDARY_2_3
    if kelvin > _REGION_3_KELVIN and mpa > n1 + n2 * kelvin + n3 * kelvin**2:
        _, enthalpy = _region_3(_vapour_density(mpa, kelvin), kelvin)
        return enthalpy
    tau = 540 / kelvin
    ideal = sum(n * j * tau ** (j - 1) for j, n in _REGION_2_IDEAL)
    residual = sum(n * mpa**i * j * (tau - 0.5) ** (j - 1) for i, j, n in _REGION_2_RESIDUAL)
    return _GAS_CONSTANT * kelvin * tau * (ideal + residual)


def _region_3(density: float, kelvin: float) -> tuple[float, float]:
    """The pressure and the enthalpy near the critical point, where the equation takes a density."""
    delta = density / _CRITICAL_DENSITY
    tau = _CRITICAL_KELVIN / kelvin
    by_delta = _REGION_3_LOGARITHM
    by_tau = 0.0
    for i, j, n in _REGION_3:
        term = n * delta**i * tau**j
        by_delta += i * term
        by_tau += j * term
    energy = _GAS_CONSTANT * kelvin
    return density * energy * by_delta / 1000, energy * (by_tau + by_delta)


def _vapour_density(mpa: float, kelvin: float) -> float:
    """The lowest density with that pressure. Below the critical point, the liquid has it too."""

    def is_too_thin(density: float) -> bool:
        pressure, _ = _region_3(density, kelvin)
        return pressure < mpa

    high = 1000 * mpa / (_GAS_CONSTANT * kelvin)  # Steam is denser than an ideal gas.
    while is_too_thin(high):
        high += _DENSITY_STEP
    low = high - _DENSITY_STEP
    # Halve the interval until no float lies inside it.
    middle = (low + high) / 2
    while low < middle < high:
        if is_too_thin(middle):
            low = middle
        else:
            high = middle
        middle = (low + high) / 2
    return high
