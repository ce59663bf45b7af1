"""Hecke operators, Hilbert newforms and CM points."""
