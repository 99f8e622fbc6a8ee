//! Formulas to and from SMT-LIB.

use std::ffi::CString;

use crate::term::{OPERATORS, Quoted, Visit};
use crate::{Op, Reader, Sort, Symbol, Term, TermStore, Value};
use indexmap::IndexSet;
use rustc_hash::{FxHashMap, FxHashSet};

use super::Numbering;
use super::error::*;
use crate::yices::Environment;
use crate::yices::types::Types;

/// Collects the declared sorts in `sort`, and says whether SMT-LIB can write it.
fn is_standard(sort: &Sort, declared: &mut IndexSet<Sort>) -> bool {
    if let Sort::Declared(_) = sort {
        declared.insert(sort.clone());
    }
    !matches!(sort, Sort::Tuple(_) | Sort::Scalar(..))
        && Types::children(sort).iter().all(|part| is_standard(part, declared))
}

impl Environment {
    /// The assertions of an SMT-LIB script, which may use the names of this environment, and adds to them.
    pub fn parse_smtlib(&mut self, script: &str) -> Result<Vec<Term>> {
        let mut reader = Reader::default();
        self.names.types.visible().into_iter().for_each(|(name, sort)| reader.name_sort(name, sort));
        self.names.terms.visible().into_iter().for_each(|(name, term)| reader.name_term(name, &self.store, term));
        let read = reader.read(script).map_err(|error| fail(SyntaxError).because(error.message))?;
        let has_fields =
            |&term: &Term| reader.terms().sort(term).leaves().iter().any(|leaf| matches!(leaf, Sort::Datatype(_)));
        let lacking = || fail(SyntaxError).because("Yices has no types for datatypes with fields");
        require!(!reader.terms().subterms(&read).iter().any(has_fields), lacking());
        let mut copies = FxHashMap::default();
        let read = Vec::from_iter(read.iter().map(|&formula| self.store.import(reader.terms(), formula, &mut copies)));
        let formulas = self.substitute(&read, &[])?;
        for term in self.store.post_order(&formulas, |_| Visit::Enter) {
            // The symbols that were made through this library have no name of their own.
            if let Op::Symbol(symbol) = self.store.op(term)
                && let Ok(name) = CString::new(symbol.name())
                && !name.is_empty()
                && self.names.terms.base_name(&term).is_none()
            {
                self.names.terms.set(term, &name);
            }
        }
        Ok(formulas)
    }

    /// An SMT-LIB script that declares what `formulas` use, and asserts them.
    pub fn print_smtlib(&self, formulas: &[Term], numbering: &dyn Numbering) -> Result<String> {
        let (mut scratch, mut copies) = (TermStore::new(), FxHashMap::default());
        // With or without bars, a declaration of one of these would hide an operator or be refused.
        let built_in = OPERATORS.iter().map(|entry| entry.0).chain(["true", "false"]);
        let mut taken: FxHashSet<String> = built_in.map(str::to_owned).collect();
        let (mut sorts, mut declarations) = (IndexSet::new(), String::new());
        for term in self.store.post_order(formulas, |_| Visit::Enter) {
            let (op, sort) = (self.store.op(term), self.store.sort(term));
            let is_foreign = matches!(op, Op::Bound(_)) || matches!(self.store.value(term), Some(Value::Element(_)));
            let lacking = || {
                fail(Unsupported)
                    .term(term)
                    .because("SMT-LIB has no tuples, scalars or numbered constants, and variables are not written")
            };
            require!(is_standard(sort, &mut sorts) && !is_foreign, lacking());
            if let Op::Symbol(_) = op {
                let name = self
                    .names
                    .terms
                    .base_name(&term)
                    .and_then(|name| name.to_str().ok())
                    .filter(|name| !name.contains(['|', '\\']));
                let mut name = name.map_or_else(|| format!("t!{}", numbering.term_number(term)), str::to_owned);
                while !taken.insert(name.clone()) {
                    name += &format!("!{}", numbering.term_number(term));
                }
                declarations += &format!("(declare-const {} {sort})\n", Quoted(&name));
                copies.insert(term, scratch.symbol(&Symbol::new(&name, sort.clone())));
            }
        }
        let mut script: String = sorts.iter().map(|sort| format!("(declare-sort {sort} 0)\n")).collect();
        script += &declarations;
        for &formula in formulas {
            let copy = scratch.import(&self.store, formula, &mut copies);
            script += &format!("(assert {})\n", scratch.display(copy));
        }
        Ok(script)
    }
}
