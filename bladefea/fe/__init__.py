"""Finite elements. This package works with patches and forces, and knows no ice rule."""
