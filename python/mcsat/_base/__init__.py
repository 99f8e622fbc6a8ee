"""What needs no terms: arguments, options and constants."""
