"""The Coq proofs in `affixcodes.proofs`: building them, auditing them, comparing them with spec."""
