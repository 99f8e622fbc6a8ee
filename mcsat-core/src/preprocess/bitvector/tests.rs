//! Each rewrite against the evaluator, on all values of small widths.
