//! Printing terms. A large subterm that occurs twice is bound by `let`, so the text grows with the number of nodes.

use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::term::{Op, Quoted, Term, TermStore, Visit};

/// A shared subterm with more nodes than this gets a name.
const LARGEST_REPEATED: usize = 12;

/// What is left to print, last first.
enum Task {
    Text(&'static str),
    /// A term, or its name if it has one.
    Use(Term),
    /// The end of a power.
    Exponent(u32),
    /// The end of a root.
    Degree(u32),
    /// A term itself.
    Expand(Term),
    /// The start of the `let` that names a term.
    Bind(Term),
    /// A whole term or a binder's body. It has names of its own, since a `let` must not leave a variable's binder.
    OpenScope(Term),
    CloseScope,
    /// The end of a binder's variable, and the name that it had outside.
    Unbind(Term, Option<String>),
}

struct Printer<'a> {
    store: &'a TermStore,
    /// The start of every name that `let` binds. No user's name starts so.
    prefix: String,
    /// For each open scope, the number of each named term.
    scopes: Vec<FxHashMap<Term, usize>>,
    tasks: Vec<Task>,
    root: Term,
    /// The names of the variables in scope. One that would hide another name gets a number.
    variables: FxHashMap<Term, String>,
    /// From the first binder on: those names, and the names of the symbols.
    taken: Option<FxHashSet<String>>,
}

struct Shown<'a>(&'a TermStore, Term);

impl TermStore {
    /// Prints `term` in SMT-LIB syntax, on one line.
    pub fn display(&self, term: Term) -> impl fmt::Display + '_ {
        Shown(self, term)
    }
}

impl fmt::Display for Shown<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(store, root) = *self;
        let tasks = vec![Task::OpenScope(root)];
        let (prefix, (scopes, variables, taken)) = (unused_prefix(store, root), Default::default());
        let mut printer = Printer { store, prefix, scopes, tasks, root, variables, taken };
        while let Some(task) = printer.tasks.pop() {
            printer.run(task, f)?;
        }
        Ok(())
    }
}

fn unused_prefix(store: &TermStore, root: Term) -> String {
    let marks = |term: Term| match store.op(term) {
        Op::Symbol(symbol) | Op::Bound(symbol) => symbol.name().bytes().take_while(|&byte| byte == b'?').count(),
        _ => 0,
    };
    let most = store.subterms(&[root]).into_iter().map(marks).max();
    "?".repeat(most.unwrap_or(0) + 1)
}

/// The subterms of `root` outside binders that get a name, inner ones first.
fn shared_subterms(store: &TermStore, root: Term) -> Vec<Term> {
    let order = store.post_order(&[root], |term| if store.op(term).is_binder() { Visit::Leaf } else { Visit::Enter });
    let mut uses = FxHashMap::<Term, usize>::default();
    for &term in order.iter().filter(|&&term| !store.op(term).is_binder()) {
        store.args(term).iter().for_each(|&arg| *uses.entry(arg).or_default() += 1);
    }
    let mut sizes = FxHashMap::<Term, usize>::default();
    let is_named = |&term: &Term| {
        let size = if store.op(term).is_binder() {
            LARGEST_REPEATED + 1
        } else {
            1 + store.args(term).iter().map(|arg| sizes[arg]).sum::<usize>()
        };
        let named = size > LARGEST_REPEATED && uses.get(&term).is_some_and(|&count| count > 1);
        sizes.insert(term, if named { 1 } else { size });
        named
    };
    order.into_iter().filter(is_named).collect()
}

impl Printer<'_> {
    fn number(&self, term: Term) -> Option<usize> {
        self.scopes.last()?.get(&term).copied()
    }

    fn run(&mut self, task: Task, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match task {
            Task::Text(text) => f.write_str(text)?,
            Task::Use(term) => match self.number(term) {
                Some(number) => write!(f, "{}{number}", self.prefix)?,
                None => self.expand(term, f)?,
            },
            Task::Exponent(exponent) => write!(f, " {exponent})")?,
            Task::Degree(degree) => write!(f, " (/ 1.0 {degree}.0))")?,
            Task::Expand(term) => self.expand(term, f)?,
            Task::Bind(term) => {
                f.write_str("(let ((")?;
                self.tasks.extend([Task::Text(")) "), Task::Expand(term), Task::Text(" "), Task::Use(term)]);
            }
            Task::OpenScope(root) => self.open_scope(root),
            Task::CloseScope => drop(self.scopes.pop()),
            Task::Unbind(variable, outer) => {
                let name = self.variables.remove(&variable).unwrap_or_default();
                self.taken.get_or_insert_default().remove(&name);
                self.variables.extend(outer.map(|outer| (variable, outer)));
            }
        }
        Ok(())
    }

    fn open_scope(&mut self, root: Term) {
        let shared = shared_subterms(self.store, root);
        self.tasks.push(Task::CloseScope);
        self.tasks.extend(shared.iter().map(|_| Task::Text(")")));
        self.tasks.push(Task::Expand(root));
        self.tasks.extend(shared.iter().rev().map(|&term| Task::Bind(term)));
        self.scopes.push(shared.into_iter().zip(1..).collect());
    }

    fn expand(&mut self, term: Term, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let store = self.store;
        match (store.op(term), store.args(term)) {
            (Op::Constant(value), _) => write!(f, "{}", value.display(store.sort(term))),
            (Op::And, []) => f.write_str("true"),
            (Op::Or, []) => f.write_str("false"),
            (Op::Bound(_), _) if self.variables.contains_key(&term) => write!(f, "{}", Quoted(&self.variables[&term])),
            (op, []) => write!(f, "{op}"),
            (op, _) if op.is_binder() => self.binder(term, f),
            (Op::Pattern, [body, ..]) => {
                self.tasks.push(Task::Use(*body));
                Ok(())
            }
            (Op::Pow(exponent), [base]) => {
                self.tasks.extend([Task::Exponent(*exponent), Task::Use(*base)]);
                f.write_str("(^ ")
            }
            (Op::Root(degree), [base]) => {
                self.tasks.extend([Task::Degree(*degree), Task::Use(*base)]);
                f.write_str("(^ ")
            }
            (Op::ConstArray, args) => self.application(format_args!("(as const {})", store.sort(term)), args, f),
            (op, args @ [head, rest @ ..]) => match store.op(*head) {
                Op::Symbol(symbol) if *op == Op::Apply && symbol.is_function() => self.application(symbol, rest, f),
                _ => self.application(op, args, f),
            },
        }
    }

    fn application(&mut self, head: impl fmt::Display, args: &[Term], f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.tasks.push(Task::Text(")"));
        self.tasks.extend(args.iter().rev().flat_map(|&arg| [Task::Use(arg), Task::Text(" ")]));
        write!(f, "({head}")
    }

    fn binder(&mut self, term: Term, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(binder) = self.store.as_binder(term) else { return Ok(()) };
        write!(f, "({} (", self.store.op(term))?;
        for (position, &variable) in binder.variables.iter().enumerate() {
            let (gap, name) = (if position == 0 { "" } else { " " }, self.unused_name(variable));
            write!(f, "{gap}({} {})", Quoted(&name), self.store.sort(variable))?;
            self.tasks.push(Task::Unbind(variable, self.variables.insert(variable, name)));
        }
        self.tasks.push(Task::Text(if binder.patterns.is_empty() { ")" } else { "))" }));
        for pattern in binder.patterns.iter().rev() {
            self.tasks.push(Task::Text(")"));
            for (position, &part) in pattern.iter().enumerate().rev() {
                self.tasks.extend([Task::OpenScope(part), Task::Text(if position == 0 { " :pattern (" } else { " " })]);
            }
        }
        self.tasks.push(Task::OpenScope(binder.body));
        f.write_str(if binder.patterns.is_empty() { ") " } else { ") (! " })
    }

    fn unused_name(&mut self, variable: Term) -> String {
        let (store, root) = (self.store, self.root);
        let symbols = || store.subterms(&[root]).into_iter().filter_map(|term| store.as_symbol(term));
        let taken = self.taken.get_or_insert_with(|| symbols().map(|symbol| symbol.name().to_owned()).collect());
        let own = if let Op::Bound(symbol) = store.op(variable) { symbol.name() } else { "" };
        let numbered = (self.variables.len()..).map(|number| format!("{own}!{number}"));
        [own.to_owned()].into_iter().chain(numbered).find(|name| taken.insert(name.clone())).unwrap_or_default()
    }
}
