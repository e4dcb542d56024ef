"""Von Mises plasticity with large deflections, to push a blade until it collapses."""
