"""Torsional vibration of a lumped shaft line. It contains no ice rule.

Everything is referred to the propeller's speed. Units: rad, s, kNm, and so t·m² for inertia.
"""
