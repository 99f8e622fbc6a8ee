//! Formulas as DIMACS files, and to and from SMT-LIB.

use std::ffi::{CStr, CString, OsStr};
use std::os::unix::ffi::OsStrExt;

use indexmap::IndexSet;
use mcsat_core::term::{OPERATORS, Quoted, Visit};
use mcsat_core::{Answer, Dimacs, Op, Reader, Sort, Symbol, Term, TermStore, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::types::Types;
use super::{Library, handle, search};
use crate::abi::*;
use crate::boundary::locked;
use crate::error::{Result, fail, require};

/// The work of the search that simplifies: about a second.
const SHORT_SEARCH: u64 = 100_000_000;

/// Writes the clauses for `formulas`, or else gives their status.
pub fn write_dimacs(formulas: &[term_t], path: &CStr, simplifies: bool) -> Result<Option<smt_status_t>> {
    let mut solver = search::solver_for(formulas, None, None)?;
    locked(|library| {
        let terms = library.store.post_order(&library.terms(formulas)?, |_| Visit::Enter);
        library.expect_all(&terms, |sort| !sort.is_numeric(), CTX_ARITH_NOT_SUPPORTED)?;
        library.expect_all(&terms, |sort| matches!(sort, Sort::Bool | Sort::BitVec(_)), CTX_UF_NOT_SUPPORTED)
    })?;
    let text = match solver.to_dimacs()? {
        Dimacs::Decided(truth) => return Ok(Some(if truth { YICES_STATUS_SAT } else { YICES_STATUS_UNSAT })),
        Dimacs::Text(text) => text,
    };
    solver.limit_next_check(SHORT_SEARCH);
    match simplifies.then(|| solver.check()).transpose()? {
        Some(Answer::Sat) => Ok(Some(YICES_STATUS_SAT)),
        Some(Answer::Unsat) => Ok(Some(YICES_STATUS_UNSAT)),
        _ => std::fs::write(OsStr::from_bytes(path.to_bytes()), text)
            .map(|()| None)
            .map_err(|error| fail(OUTPUT_ERROR).because(error)),
    }
}

/// Collects the declared sorts in `sort`, and says whether SMT-LIB can write it.
fn is_standard(sort: &Sort, declared: &mut IndexSet<Sort>) -> bool {
    if let Sort::Declared(_) = sort {
        declared.insert(sort.clone());
    }
    !matches!(sort, Sort::Tuple(_) | Sort::Scalar(..))
        && Types::children(sort).iter().all(|part| is_standard(part, declared))
}

impl Library {
    pub fn read_smtlib(&mut self, script: &CStr) -> Result<Vec<Term>> {
        let mut reader = Reader::default();
        for (name, tau) in self.type_names.visible() {
            reader.name_sort(name, self.types.sort(tau)?);
        }
        self.term_names.visible().into_iter().for_each(|(name, term)| reader.name_term(name, &self.store, term));
        let read = reader.read(&script.to_string_lossy()).map_err(|error| fail(SYNTAX_ERROR).because(error.message))?;
        let formulas = self.adopt(reader.terms(), &read)?;
        for term in self.store.post_order(&formulas, |_| Visit::Enter) {
            // The symbols that were made through this library have no name of their own.
            if let Op::Symbol(symbol) = self.store.op(term)
                && let Ok(name) = CString::new(symbol.name())
                && !name.is_empty()
                && self.term_names.base_name(term).is_none()
            {
                self.term_names.set(term, &name);
            }
        }
        Ok(formulas)
    }

    /// A script that declares what `formulas` use, and asserts them.
    pub fn to_smtlib(&self, formulas: &[Term]) -> Result<String> {
        let (mut scratch, mut copies) = (TermStore::new(), FxHashMap::default());
        // With or without bars, a declaration of one of these would hide an operator or be refused.
        let built_in = OPERATORS.iter().map(|entry| entry.0).chain(["true", "false"]);
        let mut taken: FxHashSet<String> = built_in.map(str::to_owned).collect();
        let (mut sorts, mut declarations) = (IndexSet::new(), String::new());
        for term in self.store.post_order(formulas, |_| Visit::Enter) {
            let (op, sort) = (self.store.op(term), self.store.sort(term));
            let is_foreign = matches!(op, Op::Bound(_)) || matches!(self.store.value(term), Some(Value::Element(_)));
            let lacking = || {
                fail(MCSAT_ERROR_UNSUPPORTED_THEORY)
                    .term(term)
                    .because("SMT-LIB has no tuples, scalars or numbered constants, and variables are not written")
            };
            require!(is_standard(sort, &mut sorts) && !is_foreign, lacking());
            if let Op::Symbol(_) = op {
                let name = self
                    .term_names
                    .base_name(term)
                    .and_then(|name| name.to_str().ok())
                    .filter(|name| !name.contains(['|', '\\']));
                let mut name = name.map_or_else(|| format!("t!{}", handle(term)), str::to_owned);
                while !taken.insert(name.clone()) {
                    name += &format!("!{}", handle(term));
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
