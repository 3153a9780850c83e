"""Classical codes and counting tools that the constructions are built from."""
