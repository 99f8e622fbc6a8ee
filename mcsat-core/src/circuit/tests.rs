//! Each circuit against the evaluator, on all inputs of small widths.
