//! A model-constructing SMT solver.
