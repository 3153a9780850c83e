"""Tests that a code is what it says it is, which come before any verdict that relies on that."""
