"""Proofs for all lengths, as induction steps that a solver checks."""
