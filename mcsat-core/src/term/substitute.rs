//! Substitution that captures no variable, and reduces each lambda that is applied.

use std::convert::Infallible;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Op, Term, TermStore, Visit};

/// Makes the terms of a substitution, and may simplify them.
pub trait Builder {
    /// Why it made none.
    type Error;

    /// The store of all the terms.
    fn store(&mut self) -> &mut TermStore;

    /// A term equal to `term` with these arguments.
    fn rebuild(&mut self, term: Term, args: &[Term]) -> Result<Term, Self::Error>;
}

impl Builder for TermStore {
    type Error = Infallible;

    fn store(&mut self) -> &mut TermStore {
        self
    }

    fn rebuild(&mut self, term: Term, args: &[Term]) -> Result<Term, Infallible> {
        Ok(self.with_args(term, args))
    }
}

/// The variables that a binder lists; none for any other term.
fn bound_by(store: &TermStore, term: Term) -> &[Term] {
    match (store.op(term), store.args(term)) {
        (Op::Lambda | Op::Forall | Op::Exists, [variables @ .., _]) => variables,
        _ => &[],
    }
}

/// Finds the variables that terms use outside their binders, and remembers them.
#[derive(Debug, Default)]
pub struct FreeVariables(FxHashMap<Term, SmallVec<[Term; 2]>>);

impl FreeVariables {
    /// Those of `root`, in rising order.
    pub fn of(&mut self, store: &TermStore, root: Term) -> &[Term] {
        for term in store.post_order(&[root], |term| Visit::unless(self.0.contains_key(&term))) {
            let mut free: SmallVec<_> = store.args(term).iter().flat_map(|arg| &self.0[arg]).copied().collect();
            free.extend(matches!(store.op(term), Op::Bound(_)).then_some(term));
            free.retain(|variable| !bound_by(store, term).contains(variable));
            free.sort_unstable();
            free.dedup();
            self.0.insert(term, free);
        }
        &self.0[&root]
    }
}

impl TermStore {
    /// Whether each bound variable under `roots` stands inside a binder of it.
    pub fn are_closed(&self, roots: &[Term]) -> bool {
        let mut free = FreeVariables::default();
        roots.iter().all(|&root| free.of(self, root).is_empty())
    }
}

/// A set of replacements. A binder extends its parent's by new variables; a reduction starts afresh.
#[derive(Clone, Copy)]
struct Scope {
    parent: Option<usize>,
    is_reduction: bool,
}

/// A term, to be read in a scope.
type Key = (Term, usize);

enum Task {
    Visit(Key),
    /// The arguments have their images in this scope.
    Build(Key, usize),
    /// The first has the image of the second.
    Copy(Key, Key),
}

struct Run<'a, B> {
    builder: &'a mut B,
    scopes: Vec<Scope>,
    images: FxHashMap<Key, Term>,
    free: FreeVariables,
    tasks: Vec<Task>,
}

/// `roots` with each symbol or free variable of `pairs` replaced by its image, of the same sort or a subsort. Of two
/// pairs for one term the later counts.
pub fn substitute<B: Builder>(builder: &mut B, roots: &[Term], pairs: &[(Term, Term)]) -> Result<Vec<Term>, B::Error> {
    let tasks = roots.iter().rev().map(|&root| Task::Visit((root, 0))).collect();
    let mut run = Run { builder, scopes: Vec::new(), images: FxHashMap::default(), free: Default::default(), tasks };
    run.open(Scope { parent: None, is_reduction: false }, pairs.iter().copied());
    while let Some(task) = run.tasks.pop() {
        match task {
            Task::Visit(key) if run.images.contains_key(&key) => {}
            Task::Visit(key) => run.visit(key),
            Task::Build(key, inner) => run.build(key, inner)?,
            Task::Copy(key, source) => drop(run.images.insert(key, run.images[&source])),
        }
    }
    Ok(roots.iter().map(|&root| run.images[&(root, 0)]).collect())
}

impl<B: Builder> Run<'_, B> {
    fn open(&mut self, scope: Scope, pairs: impl IntoIterator<Item = (Term, Term)>) -> usize {
        let id = self.scopes.len();
        self.scopes.push(scope);
        self.images.extend(pairs.into_iter().map(|(term, image)| ((term, id), image)));
        id
    }

    fn visit(&mut self, key @ (term, id): Key) {
        let (scope, store) = (self.scopes[id], self.builder.store());
        // A closed term is read only once, however many binders it stands under.
        let is_closed = id != 0 && self.free.of(store, term).is_empty();
        match scope.parent {
            _ if is_closed && scope.is_reduction => drop(self.images.insert(key, term)),
            _ if is_closed => self.defer(key, (term, 0)),
            Some(parent) if store.args(term).is_empty() => self.defer(key, (term, parent)),
            _ => {
                let variables = bound_by(store, term).to_vec();
                let renamed: Vec<_> = variables.into_iter().map(|old| (old, fresh_variable(store, old))).collect();
                let inner =
                    if renamed.is_empty() { id } else { self.open(Scope { parent: Some(id), ..scope }, renamed) };
                self.tasks.push(Task::Build(key, inner));
                self.tasks.extend(self.builder.store().args(term).iter().rev().map(|&arg| Task::Visit((arg, inner))));
            }
        }
    }

    fn defer(&mut self, key: Key, source: Key) {
        self.tasks.extend([Task::Copy(key, source), Task::Visit(source)]);
    }

    fn build(&mut self, key @ (term, _): Key, inner: usize) -> Result<(), B::Error> {
        let store = self.builder.store();
        let args: SmallVec<[Term; 4]> = store.args(term).iter().map(|&arg| self.images[&(arg, inner)]).collect();
        if *store.op(term) == Op::Apply
            && let (Op::Lambda, [variables @ .., body]) = (store.op(args[0]), store.args(args[0]))
        {
            let (pairs, body): (Vec<_>, _) =
                (variables.iter().copied().zip(args[1..].iter().copied()).collect(), *body);
            let reduction = self.open(Scope { parent: None, is_reduction: true }, pairs);
            self.defer(key, (body, reduction));
        } else {
            self.images.insert(key, self.builder.rebuild(term, &args)?);
        }
        Ok(())
    }
}

fn fresh_variable(store: &mut TermStore, old: Term) -> Term {
    let name = if let Op::Bound(symbol) = store.op(old) { symbol.name().to_owned() } else { String::new() };
    store.variable(&name, store.sort(old).clone())
}
