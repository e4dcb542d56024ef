"""The equipment other than the blade, the hub and the shaft line. None of it needs a mesh."""
