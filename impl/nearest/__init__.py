"""The nearest decoder, which proves that its answer is nearest. See docs/nearest.md."""
