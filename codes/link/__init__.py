"""A code in use: sending and receiving, simulation, and the SNR that it needs."""

CHANNELS = ("awgn", "rayleigh")
