"""Linear theory of the tearing mode, which shares nothing with the solver.

In a strong guide field the flow across it is incompressible. With a flux psi and a stream function i phi,
both as exp(s t + i k x), about a field B(y) along x, at unit density and with L = d^2/dy^2 - k^2:

    s psi = k B phi + eta L psi,        s L phi = -k (B L - B'') psi.
"""
import numpy as np


def growth_rate(amplitude, k, resistivity, modes=96):
    """The largest s for B = amplitude * sin(y), from the Fourier modes up to `modes`."""
    m = np.arange(-modes, modes + 1)
    laplacian = -(m**2 + k**2)
    field = amplitude * (np.eye(m.size, k=-1) - np.eye(m.size, k=1)) / 2j
    matrix = np.block([[np.diag(resistivity * laplacian), k * field],
                       [-k * field * (laplacian + 1) / laplacian[:, None], np.zeros_like(field)]])
    return np.linalg.eigvals(matrix).real.max()
