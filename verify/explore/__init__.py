"""How tight the bounds are: sweeps, slack, simulation, and the choice of a code."""
