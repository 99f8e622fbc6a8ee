//! Defined functions and lambdas. An application of a `define-fun` is replaced by its body.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Meaning, Parser};
use crate::smtlib::failure::Result;
use crate::smtlib::read::Sexp;
use crate::term::{Op, Sort, Symbol, Term, TermError, TermSet, TermStore, Visit};

/// Definitions that each call the last twice double in size, and there may be no limit on time or memory.
const MAX_EXPANDED: usize = 1 << 21;

const PARAMETER: &str = "a parameter (NAME SORT)";

pub struct Definition {
    /// Gives the name and the sorts to error messages.
    signature: Symbol,
    parameters: Vec<Term>,
    pub(super) body: Term,
}

/// Expands definitions. Model checkers write thousands that call each other with the same arguments, so all
/// definitions share their parameters, and an expansion is remembered for its arguments.
#[derive(Default)]
pub(super) struct Expander {
    /// The parameter at each position, of each sort.
    parameters: FxHashMap<(usize, Sort), Term>,
    /// The terms that were looked at, and those of them in which a parameter occurs.
    known: TermSet,
    open: TermSet,
    /// For each list of parameters and arguments, the images of open terms.
    images: FxHashMap<Vec<(Term, Term)>, FxHashMap<Term, Term>>,
    /// The number of images made for the present command.
    expanded: usize,
}

impl Expander {
    pub fn parameter(&mut self, store: &mut TermStore, position: usize, sort: Sort) -> Term {
        let parameter = *self.parameters.entry((position, sort)).or_insert_with_key(|(_, sort)| {
            store.intern(Op::Bound(Symbol::new(&format!("x!{position}"), sort.clone())), &[], sort.clone())
        });
        self.open.insert(parameter);
        parameter
    }

    /// Forgets all terms but the parameters, and gives those.
    pub fn forget(&mut self) -> Vec<Term> {
        *self = Self { parameters: std::mem::take(&mut self.parameters), ..Self::default() };
        self.parameters.values().map(|&parameter| (self.open.insert(parameter), parameter).1).collect()
    }

    /// Fails if the command, of which `text` is a part, has expanded too much.
    pub fn check_size(&self, text: Sexp) -> Result<()> {
        if self.expanded > MAX_EXPANDED {
            return Err(text.refuse(format_args!("definitions may expand to {MAX_EXPANDED} terms in one command")));
        }
        Ok(())
    }

    pub fn uses_parameter(&mut self, store: &TermStore, term: Term) -> bool {
        for part in store.post_order(&[term], |part| Visit::unless(self.known.contains(part))) {
            self.known.insert(part);
            if store.args(part).iter().any(|&arg| self.open.contains(arg)) {
                self.open.insert(part);
            }
        }
        self.open.contains(term)
    }

    pub fn expand(
        &mut self,
        store: &mut TermStore,
        definition: &Definition,
        args: &[Term],
    ) -> std::result::Result<Term, TermError> {
        let Definition { signature, parameters, body } = definition;
        store.check_arguments(signature, args)?;
        if parameters == args || !self.uses_parameter(store, *body) {
            return Ok(*body);
        }
        let pairs = parameters.iter().copied().zip(args.iter().copied()).collect();
        let images = self.images.entry(pairs).or_insert_with_key(|pairs| pairs.iter().copied().collect());
        let is_done = |term: Term| !self.open.contains(term) || images.contains_key(&term);
        for term in store.post_order(&[*body], |term| Visit::unless(is_done(term))) {
            let args: SmallVec<[Term; 4]> =
                store.args(term).iter().map(|arg| *images.get(arg).unwrap_or(arg)).collect();
            images.insert(term, store.with_args(term, &args));
            self.expanded += 1;
        }
        // A body that is just a real parameter may have become an integer.
        match images[body] {
            image if store.sort(image) == store.sort(*body) || !store.sort(image).is_numeric() => Ok(image),
            image => store.apply(Op::ToReal, &[image]),
        }
    }
}

impl Parser {
    /// Renews the allowance for expanding definitions, and unbinds the variables of a command that was abandoned.
    pub fn begin_command(&mut self) {
        self.names.unbind(0);
        self.expander.expanded = 0;
    }

    /// The meaning of a `define-fun`.
    pub fn definition(&mut self, name: Sexp, parameters: Sexp, range: Sexp, body: Sexp) -> Result<Meaning> {
        let (parameters, body, range) = self.body(parameters, range, body)?;
        if parameters.is_empty() {
            return Ok(Meaning::Alias(body));
        }
        let domain = parameters.iter().map(|&parameter| self.store.sort(parameter).clone()).collect();
        let signature = Symbol::function(name.text(), domain, range);
        Ok(Meaning::Definition(Arc::new(Definition { signature, parameters, body })))
    }

    /// Declares recursive functions, each with its name, its parameters and its sort, and gives them their `bodies`.
    pub fn recursive_definitions(&mut self, heads: &[[Sexp; 3]], bodies: &[Sexp]) -> Result<()> {
        let mut functions = Vec::new();
        for &[name, parameters, range] in heads {
            let domain = parameters.list("parameters")?.map(|pair| self.sort(pair.binding(PARAMETER)?.1));
            let function = Symbol::recursive(name.text(), domain.collect::<Result<_>>()?, self.sort(range)?);
            let term = self.store.apply(Op::Symbol(function.clone()), &[]).map_err(|error| name.fail(error))?;
            self.names
                .declare(name, if function.is_function() { Meaning::Function(term) } else { Meaning::Alias(term) })?;
            functions.push(function);
        }
        for ((function, &[_, parameters, range]), &text) in functions.iter().zip(heads).zip(bodies) {
            let (parameters, body, _) = self.body(parameters, range, text)?;
            let body = self.reduced(body);
            function.define(&self.store, &parameters, body).map_err(|error| text.fail(error))?;
        }
        Ok(())
    }

    /// The parameters, the body and its sort.
    fn body(&mut self, parameters: Sexp, range: Sexp, body: Sexp) -> Result<(Vec<Term>, Term, Sort)> {
        let depth = self.names.depth();
        let shared =
            |parser: &mut Self, position, _: &str, sort| parser.expander.parameter(&mut parser.store, position, sort);
        let parsed = self.bind_each(parameters, shared).and_then(|parameters| {
            let range = self.sort(range)?;
            Ok((parameters, self.term_of(body, &range)?, range))
        });
        self.names.unbind(depth);
        parsed
    }

    /// Binds each name of `list` to the term that `make` gives for its position, its name and its sort.
    pub(super) fn bind_each(
        &mut self,
        list: Sexp,
        make: fn(&mut Self, usize, &str, Sort) -> Term,
    ) -> Result<Vec<Term>> {
        let depth = self.names.depth();
        let bind = |(position, pair): (usize, Sexp)| {
            let (name, sort) = pair.binding(PARAMETER)?;
            let term = self.sort(sort).map(|sort| make(self, position, name.text(), sort))?;
            self.names.bind_once(name, term, depth).map(|()| term)
        };
        list.list("parameters")?.enumerate().map(bind).collect()
    }

    /// A new variable for a binder.
    pub(super) fn variable(&mut self, name: &str, sort: Sort) -> Term {
        self.has_lambdas = true;
        self.store.variable(name, sort)
    }

    /// A defined function, written as `name`, as an array.
    pub(super) fn as_lambda(&mut self, definition: &Definition, name: Sexp) -> Result<Term> {
        let sorts: Vec<Sort> = definition.parameters.iter().map(|&x| self.store.sort(x).clone()).collect();
        let mut parts: Vec<Term> =
            (0..).zip(sorts).map(|(place, sort)| self.variable(&format!("x!{place}"), sort)).collect();
        parts.push(self.expander.expand(&mut self.store, definition, &parts).map_err(|error| name.fail(error))?);
        self.store.apply(Op::Lambda, &parts).map_err(|error| name.fail(error))
    }
}
