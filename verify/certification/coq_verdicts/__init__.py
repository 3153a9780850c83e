"""`recheck --coq`: states a verdict on one code as a theorem, and has Coq check its proof."""
