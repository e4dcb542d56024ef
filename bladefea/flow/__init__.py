"""The hydrodynamic load on a blade: computed, or mapped from a designer's points. It needs no ice rule or mesh."""
