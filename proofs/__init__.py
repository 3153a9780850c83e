"""The Coq sources, as package data. `affixcodes prove` compiles them."""
