//! Identities that users declare. They belong to no store, so terms and models can move between stores.

use std::hash::{Hash, Hasher};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, LazyLock, Mutex, PoisonError};

use super::Op;
use super::{Datatype, Definition, Sort, TermError};

/// A text with an identity: two names are equal only if one is a clone of the other.
#[derive(Clone, Debug)]
pub struct Name(Arc<Identity>);

#[derive(Debug)]
struct Identity {
    id: u64,
    text: Box<str>,
    is_verbatim: bool,
    /// In a scalar sort whose elements have names. The name that the datatype holds has none, or it would hold itself.
    enumeration: Option<Datatype>,
}

impl Name {
    /// A name that differs from every other, whatever its text.
    pub fn new(text: &str) -> Self {
        Self::create(text, false)
    }

    /// A new name that prints without bars, for an instance of a parametric sort such as `(List Int)`.
    pub(crate) fn verbatim(text: &str) -> Self {
        Self::create(text, true)
    }

    fn create(text: &str, is_verbatim: bool) -> Self {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        let id = NEXT_ID.fetch_add(1, Ordering::Relaxed);
        Self(Arc::new(Identity { id, text: text.into(), is_verbatim, enumeration: None }))
    }

    pub(super) fn of_enumeration(&self, datatype: &Datatype) -> Self {
        Self(Arc::new(Identity { text: self.0.text.clone(), enumeration: Some(datatype.clone()), ..*self.0 }))
    }

    pub(super) fn enumeration(&self) -> Option<&Datatype> {
        self.0.enumeration.as_ref()
    }

    pub(super) fn is_verbatim(&self) -> bool {
        self.0.is_verbatim
    }

    /// The text, unquoted.
    pub fn text(&self) -> &str {
        &self.0.text
    }

    /// Like [`Symbol::holders`].
    pub fn holders(&self) -> usize {
        Arc::strong_count(&self.0)
    }
}

impl PartialEq for Name {
    fn eq(&self, other: &Self) -> bool {
        self.0.id == other.0.id
    }
}

impl Eq for Name {}

impl Hash for Name {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.id.hash(state);
    }
}

/// An uninterpreted constant or function, or a bound variable. Two symbols are equal only if one is a clone of the other.
#[derive(Clone)]
pub struct Symbol(Arc<Declaration>);

struct Declaration {
    name: Name,
    sort: Sort,
    role: Role,
}

enum Role {
    Constant,
    Function,
    Skolem,
    /// The unspecified results of a selector. A datatype cannot hold a symbol of its own sort, so it makes one when asked.
    Selector,
    /// A definition holds the symbols that it calls, so one that really recurses is never freed.
    Recursive {
        is_function: bool,
        definition: Mutex<Option<Arc<Definition>>>,
    },
}

impl PartialEq for Symbol {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || self.is_selector() && self.0.name == other.0.name
    }
}

impl Eq for Symbol {}

/// It leaves out the definition, which may hold the symbol.
impl std::fmt::Debug for Symbol {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.debug_tuple("Symbol").field(&self.0.name).field(&self.0.sort).finish()
    }
}

impl Hash for Symbol {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.name.hash(state);
    }
}

impl Symbol {
    /// A new constant. One of a function sort is an array.
    pub fn new(name: &str, sort: Sort) -> Self {
        Self::create(name, sort, Role::Constant)
    }

    fn create(name: &str, sort: Sort, role: Role) -> Self {
        Self(Arc::new(Declaration { name: Name::new(name), sort, role }))
    }

    /// A new constant that a lemma needs. It stays out of models.
    pub(crate) fn skolem(name: &str, sort: Sort) -> Self {
        Self::create(name, sort, Role::Skolem)
    }

    pub(super) fn of_selector(name: &Name, sort: Sort) -> Self {
        Self(Arc::new(Declaration { name: name.clone(), sort, role: Role::Selector }))
    }

    fn is_selector(&self) -> bool {
        matches!(self.0.role, Role::Selector)
    }

    /// Whether it is one of [`Self::unspecified`], or [that of a selector](super::Selector::unspecified).
    pub fn is_unspecified(&self) -> bool {
        self.is_selector() || Self::unspecified().contains(&self)
    }

    pub(crate) fn is_skolem(&self) -> bool {
        matches!(self.0.role, Role::Skolem)
    }

    /// A new function. It differs from an array of the same sort only in how it prints.
    pub fn function(name: &str, domain: Vec<Sort>, range: Sort) -> Self {
        Self::create(name, Sort::function(domain, range), Role::Function)
    }

    /// The name, unquoted.
    pub fn name(&self) -> &str {
        self.0.name.text()
    }

    /// The sort.
    pub fn sort(&self) -> &Sort {
        &self.0.sort
    }

    /// How many clones of it exist, itself included. By this a table of declarations tells that nothing else knows one.
    pub fn holders(&self) -> usize {
        Arc::strong_count(&self.0)
    }

    /// Whether it was made as a function, and not as an array.
    pub fn is_function(&self) -> bool {
        matches!(self.0.role, Role::Function | Role::Selector | Role::Recursive { is_function: true, .. })
    }

    /// A new function, or without a `domain` a constant, that [`Self::define`] gives its meaning. A check unfolds it as
    /// far as it needs to, and does no induction.
    pub fn recursive(name: &str, domain: Vec<Sort>, range: Sort) -> Self {
        let is_function = !domain.is_empty();
        let sort = if is_function { Sort::function(domain, range) } else { range };
        Self::create(name, sort, Role::Recursive { is_function, definition: Mutex::new(None) })
    }

    /// Whether [`Self::recursive`] made it.
    pub fn is_recursive(&self) -> bool {
        matches!(self.0.role, Role::Recursive { .. })
    }

    /// What [`Self::define`] said last.
    pub fn definition(&self) -> Option<Arc<Definition>> {
        let Role::Recursive { definition, .. } = &self.0.role else { return None };
        definition.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn set_definition(&self, new: Arc<Definition>) -> Result<(), TermError> {
        let Role::Recursive { definition, .. } = &self.0.role else {
            return Err(TermError::NotRecursive(self.clone()));
        };
        *definition.lock().unwrap_or_else(PoisonError::into_inner) = Some(new);
        Ok(())
    }

    /// For a function that nothing will call again. Its definition holds it, so neither would ever be freed.
    pub(crate) fn drop_definition(&self) {
        if let Role::Recursive { definition, .. } = &self.0.role {
            definition.lock().unwrap_or_else(PoisonError::into_inner).take();
        }
    }

    /// The functions by which a model gives what SMT-LIB leaves open: `x ↦ (/ x 0)`, `x ↦ (div x 0)`, `x ↦ (mod x 0)`,
    /// and `x, n ↦ (^ x (/ 1 n))` for a negative `x` and an even `n`.
    pub fn unspecified() -> [&'static Self; 4] {
        static SYMBOLS: LazyLock<[Symbol; 4]> = LazyLock::new(|| {
            [("/0", Sort::Real, 1), ("div0", Sort::Int, 1), ("mod0", Sort::Int, 1), ("root-", Sort::Real, 2)]
                .map(|(name, sort, arity)| Symbol::function(name, vec![sort.clone(); arity], sort))
        });
        SYMBOLS.each_ref()
    }

    /// The one of those for `op`, which is a division, a remainder or a root.
    pub(crate) fn unspecified_for(op: &Op) -> &'static Self {
        Self::unspecified()[[Op::Div, Op::IntDiv, Op::Mod].iter().take_while(|own| *own != op).count()]
    }

    /// In `(< x (root p k))` and the like: the k-th real root of `p` in `x`. It only occurs in traces and lemmas.
    pub(crate) fn root() -> &'static Self {
        static SYMBOL: LazyLock<Symbol> =
            LazyLock::new(|| Symbol::function("root", vec![Sort::Real, Sort::Int], Sort::Real));
        &SYMBOL
    }
}
