"""Prints CONVERGED of src/validation/sonar-data.ts: a rigid prolate spheroid's backscatter, without boundary elements.

The method of fundamental solutions, with rings of sources on a confocal spheroid inside the body. Each Fourier
order round the axis is one least-squares problem. Needs NumPy.
"""
import numpy as np

a, b, k = 0.07, 0.01, 2 * np.pi * 38000 / 1477.3
angles = np.radians(np.arange(0, 91, 2))
focus = np.sqrt(a * a - b * b)
around = np.cos(2 * np.pi * np.arange(64) / 64)


def meridian(count, along, across):
    t = (np.arange(count) + 0.5) * np.pi / count
    return along * np.cos(t), across * np.sin(t)


def path(x, r):
    """d·y for each ring, direction and azimuth."""
    return x[:, None, None] * np.cos(angles)[:, None] + r[:, None, None] * np.sin(angles)[:, None] * around


x, r = meridian(300, a, b)
nx, nr = meridian(300, b, a)
nx, nr = nx / np.hypot(nx, nr), nr / np.hypot(nx, nr)
inner = focus + (a - focus) / 4
sx, sr = meridian(150, inner, np.sqrt(inner**2 - focus**2))

dx, r3, sr3 = (x[:, None] - sx)[..., None], r[:, None, None], sr[None, :, None]
R = np.sqrt(dx**2 + r3**2 + sr3**2 - 2 * r3 * sr3 * around)
height = dx * nx[:, None, None] + (r3 - sr3 * around) * nr[:, None, None]
matrix = np.fft.fft((1j * k * R - 1) * np.exp(1j * k * R) * height / R**3)
load = np.fft.fft(-1j * k * path(nx, nr) * np.exp(1j * k * path(x, r))) / len(around)
far = np.fft.fft(np.exp(1j * k * path(sx, sr)))

f, misfit = 0, 0
for m in range(12):
    strengths = np.linalg.lstsq(matrix[..., m], load[..., m], rcond=1e-13)[0]
    misfit = max(misfit, abs(matrix[..., m] @ strengths - load[..., m]).max() / k)
    f = f + (2 if m else 1) * (strengths * far[..., m]).sum(0)

print(f"The boundary condition holds to {misfit:.0e}.")
print(", ".join(f"{level:.3f}" for level in 20 * np.log10(abs(f))))
