//! Formulas to and from SMT-LIB.

use std::ffi::{CStr, CString};

use indexmap::IndexSet;
use mcsat_core::term::{OPERATORS, Quoted, Visit};
use mcsat_core::{Op, Reader, Sort, Symbol, Term, TermStore, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use super::handles::handle;
use crate::abi::*;
use crate::language::names::Symbols;
use crate::language::terms::Terms;
use crate::language::types::Types;

/// Collects the declared sorts in `sort`, and says whether SMT-LIB can write it.
fn is_standard(sort: &Sort, declared: &mut IndexSet<Sort>) -> bool {
    if let Sort::Declared(_) = sort {
        declared.insert(sort.clone());
    }
    !matches!(sort, Sort::Tuple(_) | Sort::Scalar(..))
        && Types::children(sort).iter().all(|part| is_standard(part, declared))
}

pub fn read(terms: &mut Terms, names: &mut Symbols, script: &CStr) -> Result<Vec<Term>> {
    let mut reader = Reader::default();
    names.types.visible().into_iter().for_each(|(name, sort)| reader.name_sort(name, sort));
    names.terms.visible().into_iter().for_each(|(name, term)| reader.name_term(name, &terms.store, term));
    let read = reader.read(&script.to_string_lossy()).map_err(|error| fail(SYNTAX_ERROR).because(error.message))?;
    let formulas = terms.adopt(reader.terms(), &read)?;
    for term in terms.store.post_order(&formulas, |_| Visit::Enter) {
        // The symbols that were made through this library have no name of their own.
        if let Op::Symbol(symbol) = terms.store.op(term)
            && let Ok(name) = CString::new(symbol.name())
            && !name.is_empty()
            && names.terms.base_name(&term).is_none()
        {
            names.terms.set(term, &name);
        }
    }
    Ok(formulas)
}

/// A script that declares what `formulas` use, and asserts them.
pub fn write(terms: &Terms, names: &Symbols, formulas: &[Term]) -> Result<String> {
    let (mut scratch, mut copies) = (TermStore::new(), FxHashMap::default());
    // With or without bars, a declaration of one of these would hide an operator or be refused.
    let built_in = OPERATORS.iter().map(|entry| entry.0).chain(["true", "false"]);
    let mut taken: FxHashSet<String> = built_in.map(str::to_owned).collect();
    let (mut sorts, mut declarations) = (IndexSet::new(), String::new());
    for term in terms.store.post_order(formulas, |_| Visit::Enter) {
        let (op, sort) = (terms.store.op(term), terms.store.sort(term));
        let is_foreign = matches!(op, Op::Bound(_)) || matches!(terms.store.value(term), Some(Value::Element(_)));
        let lacking = || {
            fail(MCSAT_ERROR_UNSUPPORTED_THEORY)
                .term(term)
                .because("SMT-LIB has no tuples, scalars or numbered constants, and variables are not written")
        };
        require!(is_standard(sort, &mut sorts) && !is_foreign, lacking());
        if let Op::Symbol(_) = op {
            let name = names
                .terms
                .base_name(&term)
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
        let copy = scratch.import(&terms.store, formula, &mut copies);
        script += &format!("(assert {})\n", scratch.display(copy));
    }
    Ok(script)
}
