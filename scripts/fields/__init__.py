"""The flow simulations: their cases, meshes, runs in OpenFOAM, and stored results."""
