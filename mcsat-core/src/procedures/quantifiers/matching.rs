//! E-matching. Terms are equal if they have one value in the model, which respects congruence and all theories.

use rustc_hash::FxHashMap;

use super::{Context, View};
use crate::solver::Halt;
use crate::term::{Op, Sort, Term, TermStore, Value};

/// An operator with its number of arguments, and the function if it applies a declared one.
type Head = (Op, usize, Option<Term>);

/// The terms that have one value.
pub(super) type Class = usize;

/// Variables with terms for them.
pub(super) type Binding = Vec<(Term, Term)>;

fn head(terms: &TermStore, term: Term) -> Head {
    let is_function = |first: &Term| terms.as_symbol(*first).is_some_and(|symbol| symbol.is_function());
    (terms.op(term).clone(), terms.args(term).len(), terms.args(term).first().copied().filter(is_function))
}

/// Finds the instances of triggers among some terms.
pub(super) struct Matcher<'a> {
    view: &'a mut View,
    by_head: FxHashMap<Head, Vec<Term>>,
    /// Filled for a head when it is first needed, so that only such terms are evaluated.
    by_class: FxHashMap<Head, FxHashMap<Class, Vec<Term>>>,
    classes: FxHashMap<Term, Class>,
    values: FxHashMap<(Sort, Value), Class>,
}

/// One search for the matches of a trigger.
struct Attempt<'a> {
    is_open: &'a dyn Fn(Term) -> bool,
    /// Parts of the trigger, each with the term that it must equal, if there is one.
    goals: Vec<(Term, Option<Term>)>,
    binding: Binding,
    /// The newest of the terms that were matched.
    newest: Term,
    found: &'a mut dyn FnMut(&Binding, &[Class], Term) -> bool,
}

impl<'a> Matcher<'a> {
    pub fn new(terms: &TermStore, view: &'a mut View, ground: &[Term]) -> Self {
        let mut by_head = FxHashMap::<Head, Vec<Term>>::default();
        for &term in ground.iter().filter(|&&term| !terms.args(term).is_empty()) {
            by_head.entry(head(terms, term)).or_default().push(term);
        }
        let (by_class, classes, values) = Default::default();
        Self { view, by_head, by_class, classes, values }
    }

    pub fn class(&mut self, cx: &Context, term: Term) -> Result<Class, Halt> {
        if let Some(&class) = self.classes.get(&term) {
            return Ok(class);
        }
        cx.budget.spend(20)?;
        let sort = if cx.terms.sort(term).is_numeric() { Sort::Real } else { cx.terms.sort(term).clone() };
        let (key, next) = ((sort, self.view.value(cx, term)?), self.values.len());
        Ok(*self.classes.entry(term).or_insert(*self.values.entry(key).or_insert(next)))
    }

    /// Tells `found` of each match, with the classes of its terms and the newest term that it rests on, until that
    /// says `false`. Says whether it got to the end.
    pub fn matches(
        &mut self,
        cx: &mut Context,
        trigger: &[Term],
        found: &mut dyn FnMut(&Binding, &[Class], Term) -> bool,
    ) -> Result<bool, Halt> {
        let open = cx.terms.holding(trigger, |term| matches!(cx.terms.op(term), Op::Bound(_)));
        let (goals, is_open) = (trigger.iter().map(|&part| (part, None)).collect(), &|term| open.contains(&term));
        self.pursue(cx, &mut Attempt { is_open, goals, binding: Vec::new(), newest: Term::FALSE, found })
    }

    /// Meets the goals in every way, and leaves the attempt as it was.
    fn pursue(&mut self, cx: &mut Context, attempt: &mut Attempt) -> Result<bool, Halt> {
        cx.budget.spend(5)?;
        let Some(goal @ (part, target)) = attempt.goals.pop() else {
            let classes = attempt.binding.iter().map(|pair| self.class(cx, pair.1)).collect::<Result<Vec<_>, _>>()?;
            return Ok((attempt.found)(&attempt.binding, &classes, attempt.newest));
        };
        let goes_on = match (matches!(cx.terms.op(part), Op::Bound(_)), target) {
            (true, Some(target)) => self.bind(cx, attempt, part, target)?,
            _ => match target.and_then(|target| without_offset(cx.terms, attempt.is_open, part, target)) {
                Some((variable, term)) => self.bind(cx, attempt, variable, term)?,
                None => self.descend(cx, attempt, part, target)?,
            },
        };
        attempt.goals.push(goal);
        Ok(goes_on)
    }

    fn bind(&mut self, cx: &mut Context, attempt: &mut Attempt, variable: Term, term: Term) -> Result<bool, Halt> {
        if let Some(&(_, known)) = attempt.binding.iter().find(|pair| pair.0 == variable) {
            return Ok(self.class(cx, known)? != self.class(cx, term)? || self.pursue(cx, attempt)?);
        }
        let (given, wanted) = (cx.terms.sort(term), cx.terms.sort(variable));
        if given != wanted && (given, wanted) != (&Sort::Int, &Sort::Real) {
            return Ok(true);
        }
        attempt.binding.push((variable, term));
        let goes_on = self.pursue(cx, attempt)?;
        attempt.binding.pop();
        Ok(goes_on)
    }

    /// Tries for `part` each term with its head.
    fn descend(
        &mut self,
        cx: &mut Context,
        attempt: &mut Attempt,
        part: Term,
        target: Option<Term>,
    ) -> Result<bool, Halt> {
        let (head, newest, depth) = (head(cx.terms, part), attempt.newest, attempt.goals.len());
        let skipped = usize::from(head.2.is_some());
        'terms: for term in self.candidates(cx, head, target)? {
            cx.budget.spend(5)?;
            attempt.goals.truncate(depth);
            for place in (skipped..cx.terms.args(part).len()).rev() {
                let (inner, arg) = (cx.terms.args(part)[place], cx.terms.args(term)[place]);
                if (attempt.is_open)(inner) {
                    attempt.goals.push((inner, Some(arg)));
                } else if inner != arg && self.class(cx, inner)? != self.class(cx, arg)? {
                    continue 'terms;
                }
            }
            attempt.newest = newest.max(term);
            if !self.pursue(cx, attempt)? {
                return Ok(false);
            }
        }
        attempt.goals.truncate(depth);
        attempt.newest = newest;
        Ok(true)
    }

    fn candidates(&mut self, cx: &Context, head: Head, target: Option<Term>) -> Result<Vec<Term>, Halt> {
        let all = |matcher: &Self| matcher.by_head.get(&head).cloned().unwrap_or_default();
        let Some(target) = target else { return Ok(all(self)) };
        if !self.by_class.contains_key(&head) {
            let mut members = FxHashMap::<Class, Vec<Term>>::default();
            for term in all(self) {
                members.entry(self.class(cx, term)?).or_default().push(term);
            }
            self.by_class.insert(head.clone(), members);
        }
        let class = self.class(cx, target)?;
        Ok(self.by_class[&head].get(&class).cloned().unwrap_or_default())
    }
}

/// If `part` is a variable plus or minus a ground number: the variable, and the term that makes it `target`.
fn without_offset(
    terms: &mut TermStore,
    is_open: &dyn Fn(Term) -> bool,
    part: Term,
    target: Term,
) -> Option<(Term, Term)> {
    let (op, variable, offset) = match (terms.op(part), terms.args(part)) {
        (Op::Add, &[a, b]) if is_open(a) => (Op::Sub, a, b),
        (Op::Add, &[a, b]) => (Op::Sub, b, a),
        (Op::Sub, &[a, b]) => (Op::Add, a, b),
        _ => return None,
    };
    if is_open(offset) || !matches!(terms.op(variable), Op::Bound(_)) {
        return None;
    }
    let is_shifted = terms.op(target) == terms.op(part) && terms.args(target).len() == 2;
    let position = usize::from(terms.args(part)[1] == offset);
    if is_shifted && terms.args(target)[position] == offset {
        return Some((variable, terms.args(target)[1 - position]));
    }
    Some((variable, terms.apply(op, &[target, offset]).ok()?))
}
