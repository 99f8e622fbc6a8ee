//! What the normal forms of Yices say about terms that are not kept in them.

pub mod cancelling;
pub mod identity;
pub mod polynomial;
mod residues;
