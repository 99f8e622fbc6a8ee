//! What lies outside the supported theories. A refusal differs from a mistake: the script may be right.

use super::{Meaning, Parser, SortMeaning};
use crate::smtlib::failure::Failure;
use crate::smtlib::read::{Kind, Sexp};

/// The feature that the name of a sort or a function belongs to.
fn foreign_name(name: &str) -> Option<&'static str> {
    Some(match name.split_once('.').map_or((name, false), |(prefix, _)| (prefix, true)) {
        ("String" | "RegLan" | "RegEx" | "char", false) | ("str" | "re", true) => "strings",
        ("FloatingPoint" | "Float16" | "Float32" | "Float64" | "Float128" | "RoundingMode", false)
        | ("to_fp" | "to_fp_unsigned" | "+oo" | "-oo" | "+zero" | "-zero" | "NaN", false)
        | ("RNE" | "RNA" | "RTP" | "RTN" | "RTZ" | "roundNearestTiesToEven" | "roundNearestTiesToAway", false)
        | ("roundTowardPositive" | "roundTowardNegative" | "roundTowardZero", false)
        | ("fp", _) => "floating-point numbers",
        ("Seq", false) | ("seq", true) => "sequences",
        ("Set" | "Bag", false) | ("set" | "bag", true) => "sets",
        ("sin" | "cos" | "tan" | "arcsin" | "arccos" | "arctan" | "asin" | "acos" | "atan", false)
        | ("exp" | "log" | "sqrt", false)
        | ("real", true) => "non-polynomial functions",
        ("sinh" | "cosh" | "tanh" | "asinh" | "acosh" | "atanh" | "pi" | "euler", false) => "non-polynomial functions",
        ("union" | "intersection" | "setminus" | "complement" | "subset" | "array-ext", false) => "sets",
        ("partial-order" | "linear-order" | "tree-order" | "piecewise-linear-order", false)
        | ("transitive-closure", false) => "special relations",
        ("/0" | "div0" | "mod0" | "rem0" | "^0" | "bvudiv0" | "bvurem0" | "bvsdiv0" | "bvsrem0" | "bvsmod0", false) => {
            "names for unspecified results"
        }
        ("Complex", false) | ("complex", _) => "complex numbers",
        ("->" | "@", false) => "higher-order functions",
        _ => return None,
    })
}

pub(super) fn refuse(what: Sexp, feature: &str) -> Failure {
    what.refuse(format_args!("{feature} are not supported: {}", what.excerpt()))
}

pub(super) fn refused_before(name: Sexp) -> Failure {
    name.refuse(format_args!("{name} cannot be used, since its declaration was not supported"))
}

/// The error for `name`, which is `whole` or its head, and is no known `kind` of thing.
pub(super) fn unknown(kind: &str, name: Sexp, whole: Sexp) -> Failure {
    match foreign_name(name.text()) {
        Some(feature) => refuse(whole, feature),
        None if name.as_symbol().is_none() => name.expected(&format!("a {kind}")),
        None => name.fail(format_args!("unknown {kind} {name}")),
    }
}

impl Parser {
    /// Whether a failed command mentions anything refused. Its first error may be just a sign of that.
    pub fn mentions_refused(&self, command: Sexp) -> bool {
        command.atoms().any(|atom| {
            let meanings = atom.as_symbol().map(|word| (self.names.meaning(word), self.names.sort_meaning(word)));
            matches!(meanings, Some((Some(Meaning::Refused), _) | (None, Some(SortMeaning::Refused))))
                || atom.kind() == Kind::String
        })
    }

    /// Notes the names that a refused command would have declared, so that their uses are refused too.
    pub fn refuse_names(&mut self, command: Sexp) {
        let (mut terms, mut sorts) = (Vec::new(), Vec::new());
        if let [head, first, ..] = command.parts()[..] {
            match head.bare() {
                "declare-const" | "declare-fun" | "define-const" | "define-fun" | "define-fun-rec" => terms.push(first),
                "define-funs-rec" => terms.extend(first.items().filter_map(|signature| signature.items().next())),
                "define-sort" | "declare-sort-parameter" => sorts.push(first),
                "declare-datatype" | "declare-datatypes" => {
                    let is_new = |atom: &Sexp| {
                        !matches!(atom.text(), "Bool" | "Int" | "Real" | "Array" | "BitVec" | "FiniteField" | "_")
                    };
                    sorts.extend(command.atoms().skip(1).filter(is_new));
                    terms.clone_from(&sorts);
                }
                _ => {}
            }
        }
        let pairs = command.atoms().zip(command.atoms().skip(1));
        terms.extend(pairs.filter(|(keyword, _)| keyword.text() == ":named").map(|(_, name)| name));
        // A name that is taken keeps its meaning, so these may fail.
        for name in terms.into_iter().filter(|name| name.as_symbol().is_some_and(|word| word.operator().is_none())) {
            self.names.declare(name, Meaning::Refused).ok();
        }
        for name in sorts {
            self.names.declare_sort(name, SortMeaning::Refused).ok();
        }
    }
}
