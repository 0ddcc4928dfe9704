"""Ours: a Fourier extension, fitted by `lstsq`, converges where the Fourier series does not."""
