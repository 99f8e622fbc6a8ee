//! The parser of terms. It keeps its own stack, since real files nest thousands deep.

use mcsat_algebra::backstop;

use super::head::Head;

use super::{Meaning, Parser};
use crate::smtlib::failure::Result;
use crate::smtlib::read::{Items, Kind, Sexp, Word};
use crate::term::{Op, Sort, Term};

const BINDING: &str = "a binding (NAME TERM)";

/// What is left to do, last first. Finished terms wait on a second stack.
enum Task<'a> {
    Parse(Sexp<'a>),
    /// Parses the rest of an application's arguments, which wait from `base` on, then applies the head.
    Apply {
        whole: Sexp<'a>,
        head: Head,
        rest: Items<'a>,
        base: usize,
    },
    /// Parses the rest of a `let`'s terms, which wait from `base` on, then binds them all and parses the body.
    Let {
        bindings: Sexp<'a>,
        body: Sexp<'a>,
        rest: Items<'a>,
        base: usize,
    },
    /// Parses the rest of a `match`'s cases. Its subject waits at `base`, and their bodies after it.
    Match {
        whole: Sexp<'a>,
        cases: Sexp<'a>,
        rest: Items<'a>,
        base: usize,
    },
    Unbind(usize),
    /// Makes a binder, or a body with a pattern, of the terms that wait from this place on.
    Make(Op, Sexp<'a>, usize),
    Annotate(Items<'a>),
    /// Turns a polynomial into its root.
    Root {
        polynomial: Sexp<'a>,
        index: Sexp<'a>,
    },
}

struct Stacks<'a> {
    tasks: Vec<Task<'a>>,
    terms: Vec<Term>,
}

impl Stacks<'_> {
    /// Whether the last term is the body of a quantifier.
    fn is_at_body(&self) -> bool {
        let user = self.tasks.iter().rev().find(|task| !matches!(task, Task::Unbind(_) | Task::Annotate(_)));
        matches!(user, Some(Task::Make(Op::Forall | Op::Exists, ..)))
    }
}

impl Parser {
    pub fn term(&mut self, text: Sexp) -> Result<Term> {
        let depth = self.names.depth();
        let mut stacks = Stacks { tasks: Vec::with_capacity(16), terms: Vec::with_capacity(16) };
        let mut result = self.start(text, &mut stacks);
        for count in 0.. {
            let (Ok(()), Some(task)) = (&result, stacks.tasks.pop()) else { break };
            backstop::step(count);
            result = self.resume(task, &mut stacks);
        }
        self.names.unbind(depth);
        result.map(|()| stacks.terms[0])
    }

    /// A term of `sort` or a subsort.
    pub fn term_of(&mut self, text: Sexp, sort: &Sort) -> Result<Term> {
        let term = self.term(text)?;
        self.cast(term, sort, text)
    }

    fn start<'a>(&mut self, whole: Sexp<'a>, stacks: &mut Stacks<'a>) -> Result<()> {
        let mut rest = whole.items();
        let Some(first) = rest.next() else {
            stacks.terms.push(self.atom(whole)?);
            return Ok(());
        };
        let base = stacks.terms.len();
        match first.bare() {
            "_" => stacks.terms.push(self.indexed_constant(whole)?),
            "as" => stacks.terms.push(self.qualified_constant(whole)?),
            "let" => match whole.parts()[..] {
                [_, bindings, body] => {
                    stacks.tasks.push(Task::Let { bindings, body, rest: bindings.list("bindings")?, base })
                }
                _ => return Err(whole.expected("(let ((NAME TERM) ...) TERM)")),
            },
            "!" => {
                let term = rest.next().ok_or_else(|| whole.expected("(! TERM :KEYWORD ...)"))?;
                stacks.tasks.extend([Task::Annotate(rest), Task::Parse(term)]);
            }
            "root-obj" if !self.is_declared(first) => {
                let [_, polynomial, index] = whole.parts()[..] else {
                    return Err(whole.expected("(root-obj POLYNOMIAL INDEX)"));
                };
                let (unbind, variable) = (Task::Unbind(self.names.depth()), self.root_variable());
                self.names.bind(Word::X, variable);
                stacks.tasks.extend([Task::Root { polynomial, index }, unbind, Task::Parse(polynomial)]);
            }
            word @ ("lambda" | "forall" | "exists") if !self.is_declared(first) => {
                let [_, variables, body] = whole.parts()[..] else {
                    return Err(whole.expected(&format!("({word} ((NAME SORT) ...) TERM)")));
                };
                let op = [Op::Forall, Op::Exists].into_iter().find(|op| op.name() == word).unwrap_or(Op::Lambda);
                stacks.tasks.extend([Task::Make(op, whole, base), Task::Unbind(self.names.depth()), Task::Parse(body)]);
                stacks.terms.extend(self.bind_each(variables, |parser, _, name, sort| parser.variable(name, sort))?);
            }
            "match"
                if !self.is_declared(first) && first.as_symbol().and_then(|word| self.names.local(word)).is_none() =>
            {
                let [_, subject, cases] = whole.parts()[..] else {
                    return Err(whole.expected("(match TERM ((PATTERN TERM) ...))"));
                };
                stacks
                    .tasks
                    .extend([Task::Match { whole, cases, rest: cases.list("cases")?, base }, Task::Parse(subject)]);
            }
            _ => stacks.tasks.push(Task::Apply { whole, head: self.head(first)?, rest, base }),
        }
        Ok(())
    }

    fn is_declared(&self, name: Sexp) -> bool {
        name.as_symbol().is_some_and(|word| self.names.meaning(word).is_some())
    }

    fn resume<'a>(&mut self, task: Task<'a>, stacks: &mut Stacks<'a>) -> Result<()> {
        let Stacks { tasks, terms } = stacks;
        match task {
            Task::Parse(text) => return self.start(text, stacks),
            Task::Apply { whole, head, mut rest, base } => {
                while let Some(arg) = rest.next() {
                    if arg.is_list() {
                        tasks.push(Task::Apply { whole, head, rest, base });
                        return self.start(arg, stacks);
                    }
                    terms.push(self.atom(arg)?);
                }
                let term = self.apply(head, &terms[base..], whole)?;
                terms.truncate(base);
                terms.push(term);
            }
            Task::Let { bindings, body, mut rest, base } => match rest.next() {
                Some(binding) => {
                    tasks.push(Task::Let { bindings, body, rest, base });
                    return self.start(binding.binding(BINDING)?.1, stacks);
                }
                None => {
                    let depth = self.names.depth();
                    for (binding, term) in bindings.items().zip(terms.drain(base..)) {
                        self.names.bind_once(binding.binding(BINDING)?.0, term, depth)?;
                    }
                    tasks.push(Task::Unbind(depth));
                    return self.start(body, stacks);
                }
            },
            Task::Match { whole, cases, mut rest, base } => match rest.next() {
                Some(case) => {
                    tasks.extend([Task::Match { whole, cases, rest, base }, Task::Unbind(self.names.depth())]);
                    tasks.push(Task::Parse(self.enter_case(case, terms[base])?));
                }
                None => {
                    let bodies = terms.split_off(base + 1);
                    terms[base] = self.choice(whole, cases, terms[base], &bodies)?;
                }
            },
            Task::Unbind(depth) => self.names.unbind(depth),
            Task::Make(op, whole, base) => {
                let parts = terms.split_off(base);
                terms.push(self.store.apply(op, &parts).map_err(|error| whole.fail(error))?);
            }
            Task::Annotate(attributes) => self.annotate(attributes, stacks)?,
            Task::Root { polynomial, index } => {
                let last = terms.len() - 1;
                terms[last] = self.root(terms[last], polynomial, index)?;
            }
        }
        Ok(())
    }

    /// Of the attributes, only `:named` has a meaning, and `:pattern` at the body of a quantifier.
    fn annotate<'a>(&mut self, attributes: Items<'a>, stacks: &mut Stacks<'a>) -> Result<()> {
        let (base, mut patterns) = (stacks.terms.len() - 1, Vec::new());
        let term = stacks.terms[base];
        let mut attributes = attributes.peekable();
        while let Some(keyword) = attributes.next() {
            let value = attributes.next_if(|value| value.kind() != Kind::Keyword);
            if keyword.keyword()? == "named" {
                let name = value.ok_or_else(|| keyword.fail(":named needs a symbol"))?;
                if self.expander.uses_parameter(&self.store, term) {
                    return Err(name.fail(format_args!("the term named {name} must not use a parameter")));
                }
                self.names.declare(name, Meaning::Label(term))?;
            } else if keyword.keyword()? == "pattern" && stacks.is_at_body() {
                patterns.push(value.ok_or_else(|| keyword.fail(":pattern needs a list of terms"))?);
            }
        }
        for pattern in patterns.into_iter().rev() {
            let parts = Vec::from_iter(pattern.list("terms")?);
            // Z3 also takes one application, without the list around it.
            let is_bare = parts.len() > 1 && parts[0].as_symbol().is_some_and(|word| self.names.local(word).is_none());
            let parts = if is_bare { vec![pattern] } else { parts };
            stacks.tasks.extend((!parts.is_empty()).then_some(Task::Make(Op::Pattern, pattern, base)));
            stacks.tasks.extend(parts.into_iter().rev().map(Task::Parse));
        }
        Ok(())
    }
}
