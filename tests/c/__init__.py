"""Tests of the C library, as its users install and call it."""
