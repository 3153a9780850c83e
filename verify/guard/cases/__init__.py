"""Making cases: messages, readouts and error patterns, and the spec's answers to them."""
