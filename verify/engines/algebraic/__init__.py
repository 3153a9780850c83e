"""The algebraic engine: bounds on the distance from the differences that linear checks allow."""
