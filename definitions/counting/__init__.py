"""What follows from a code's conditions without a list of its words: size, order and encoder."""
