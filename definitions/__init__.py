"""Users' own codes: a function that states conditions, an encoder, or a list of codewords."""
