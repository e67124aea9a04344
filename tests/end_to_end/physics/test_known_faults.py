"""Each known fault of docs/physics.md draws its warning, once, and a sound problem beside it draws none."""
import pytest

WEAK_TUBE = "-grid 200\n-bc_x wall\n-rho 1\n-p x < 0.5 ? 1.02 : 1\n-t_end 0.01\n"
OBLIQUE_FRONT = ("-grid 48,48\n-let_f mod(x + y + 1e-3, 1) < 0.5 ? 0.1 : 0\n-rho 1\n-p 100\n"
                 "-ux 0.7\n-uy -0.3\n-uz f\n-bx 1\n-by 1\n-bz -f\n-t_end 0.05\n")
HELD_JUMP = ("-grid 200\n-let_w 0.015\n-let_s (1 + tanh((0.2 - abs(x - 0.5))/w))/2\n-rho 1 + 999*s\n"
             "-p 1e-3 + s\n-by sqrt(2*(1.01 - s))\n-ux 1\n-t_end 1\n")
ROPE = ("-grid 24,24\n-domain -5,2,-3.5,3.5\n-bc_x fixed,outflow\n-let_g exp((1 - x^2 - y^2)/2)/(2*pi)\n"
        "-let_a 100\n-rho 1\n-p 100\n-ux 0.5\n-az a*g\n-bz sqrt(1e4 - a^2*(x^2 + y^2 - 1)*g^2)\n-t_end 1.5\n")
SHEET = ("-grid 32,32\n-let_b 300*(0.25*sin(2*pi*(x + k*y + 0.814)) - 0.2)\n-let_k 1\n-rho 1\n"
         "-p 2e5 - b^2/2\n-ux 0.3\n-uy 0.4\n-bx k*b/sqrt(1 + k)\n"
         "-by -b/sqrt(1 + k)\n-bz 200\n-t_end 0.4\n")
UNBALANCED = "-grid 32\n-rho 1\n-p 1e4*(1 + 0.01*sin(2*pi*x))\n-dt 0.1\n-t_end 0.2\n"
ATMOSPHERE = "-grid 32\n-bc_x wall\n-gx -1\n-rho exp(-x)\n-p exp(-1)\n-hydrostatic\n-t_end 0.01\n"
DIAGONAL_SHEAR = {"grid": (32, 32), "bc_x": "periodic", "let_f": "mod(x + y + 1e-3, 1) < 0.5 ? 0.01 : 0",
                  "ux": "f", "uy": "-f"}

# The problem, the words of its warning, and changes that each remove the fault.
FAULTS = {
    "weak shock": (WEAK_TUBE, "shock is too weak",
                   [{"dt_speed": "mhd"}, {"p": "x < 0.5 ? 2 : 1"}, {"p": "1 + 0.02*cos(pi*x)"},
                    {"by": "x < 0.5 ? 0 : 0.2"}]),
    "weak collision": (WEAK_TUBE.replace("x < 0.5 ? 1.02 : 1", "1\n-ux x < 0.5 ? 0.02*x : 0.02*(x - 1)"),
                       "shock is too weak", [{"ux": 0, "uy": "x < 0.5 ? 0.01 : 0"}, DIAGONAL_SHEAR]),
    "oblique front": (OBLIQUE_FRONT, "oblique Alfven front", [{"cfl": 0.4}, {"p": 1}, {"ux": 0, "uy": 0}]),
    "cooling": (HELD_JUMP, "cool the gas at low beta", [{"p": "1 + s"}]),
    "rope at a side": (ROPE, "through an outflow side", [{"let_a": 1}, {"bc_x": "fixed"}]),
    "slanted sheet": (SHEET, "may tear the current sheet", [{"let_k": 0}, {"t_end": 0.1}]),
    "long first step": (UNBALANCED, "did not balance", [{"dt": "off", "dt_max": 0.1}, {"p": 1e4}]),
    "theta's atmosphere": (ATMOSPHERE + "-scheme theta\n", "add -flux upwind", [{"flux": "upwind"}]),
}


@pytest.mark.parametrize("fault", FAULTS)
def test_a_known_fault_draws_its_warning(simulate, fault):
    problem, words, cures = FAULTS[fault]
    for ranks in (1, 2):
        assert simulate(problem, ranks=ranks).stderr.count(words) == 1
    for cure in cures:
        assert words not in simulate(problem, **cure).stderr, cure
