"""Component codes over batches: each row of an array is one word."""
