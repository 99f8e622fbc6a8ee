//! Witnesses: each bound that an explanation has followed is a step by the rule `range`.

use mcsat_algebra::Rational;
use rustc_hash::FxHashMap;

use super::Intervals;
use super::range::Limit;
use crate::certificate::{Hint, Literal, Why, Writer};
use crate::search::{Context, Lit};
use crate::term::{Op, Term};

/// The places of some bounds, each with those of the bounds that it follows from.
pub(super) type Derivation = Vec<(usize, Vec<usize>)>;

/// A term, a side and a limit.
type Bound = (Term, usize, Limit);

fn bound_literal(&(x, side, limit): &Bound, writer: &mut Writer) -> Literal {
    let value = Rational::from_f64(if side == 0 { -limit.value } else { limit.value }).expect("a bound is finite");
    let (op, value) = (if limit.is_closed { Op::Le } else { Op::Lt }, writer.terms.rational(value));
    Literal::new(writer.terms, op, &if side == 0 { [value, x] } else { [x, value] })
}

impl Intervals {
    /// Says why the clause of `derivation` holds: the bounds `last` make `conclusion` true, or without one contradict.
    pub(super) fn justify(
        &self,
        mut derivation: Derivation,
        last: Vec<usize>,
        conclusion: Option<Lit>,
        cx: &mut Context,
    ) {
        let formula = |lit: Lit| (cx.term_of(lit.var()).expect("a comparison has a term"), lit.is_positive());
        derivation.sort_unstable();
        let bounds = FxHashMap::from_iter(derivation.iter().map(|&(time, _)| {
            let bound = self.bounds.log[time];
            let x = cx.term_of(bound.end.0).expect("a number has a term");
            (time, (formula(bound.lit), (x, bound.end.1, bound.limit)))
        }));
        let conclusion = conclusion.map(formula);
        cx.justify(|| {
            Why::Valid(Some(Box::new(move |writer, clause| {
                let of = |(atom, truth), writer: &mut Writer| Literal::of(writer.terms, atom).with_truth(truth);
                let step = |first: Vec<Literal>, premises: &[usize], writer: &mut Writer| {
                    let premises = Vec::from_iter(premises.iter().map(|time| !bound_literal(&bounds[time].1, writer)));
                    Hint::Step(writer.step("range", &[first, premises].concat(), ""))
                };
                let mut hints = Vec::new();
                for (time, premises) in &derivation {
                    let (source, bound) = &bounds[time];
                    let (source, bound) = (of(*source, writer), bound_literal(bound, writer));
                    if source != bound {
                        hints.push(step(vec![!source, bound], premises, writer));
                    }
                }
                let first = conclusion.map_or(!Literal::TRUE, |conclusion| of(conclusion, writer));
                hints.push(step(vec![first], &last, writer));
                Ok(Some(writer.resolve(clause, &hints)))
            })))
        });
    }
}
