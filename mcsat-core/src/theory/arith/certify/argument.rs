//! Proves a clause by a row of lemmas over sign conditions, each of which propagates the one that is not yet known.

use std::fmt::Write;

use mcsat_algebra::{Integer, Poly, Rational, Sign, Stopped};

use crate::certificate::{Hint, Literal, Number, Why, Writer};
use crate::term::{Condition, Op, Signs, Sort, Term};

/// The hints of one step by the rule `resolve`.
pub struct Argument<'a, 'b> {
    pub writer: &'a mut Writer<'b>,
    pub hints: Vec<Hint>,
}

/// A factor of a summand, with the hypothesis that gives its signs if they matter.
#[derive(Clone)]
struct Factor<'a> {
    poly: &'a Poly,
    fact: Option<(Literal, Signs)>,
}

/// A factor whose sign is not known.
pub fn any(poly: Poly) -> Condition {
    Condition { poly, signs: Signs::ALL }
}

pub fn minus_one() -> Condition {
    any(-Poly::one())
}

fn is_false(condition: &Condition) -> bool {
    condition.poly.as_constant().is_some_and(|value| !condition.signs.contains(value.sign()))
}

impl Argument<'_, '_> {
    /// The reason for a clause whose negation `argue` refutes.
    pub fn why(argue: impl Fn(&mut Argument) -> Result<(), Stopped> + Send + 'static) -> Why {
        Why::Valid(Some(Box::new(move |writer, clause| Argument::write(writer, clause, &argue).map(Some))))
    }

    /// Writes a step for a clause of comparisons, or of one disjunction of them, whose negation `argue` refutes.
    pub fn write(
        writer: &mut Writer,
        clause: &[Literal],
        argue: impl FnOnce(&mut Argument) -> Result<(), Stopped>,
    ) -> Result<Number, Stopped> {
        let mut argument = Argument { writer, hints: Vec::new() };
        for atom in clause.iter().map(|literal| literal.atom()) {
            if *argument.writer.terms.op(atom) == Op::Or {
                argument.hints.push(argument.writer.axioms(atom));
            }
            argument.normalize(atom)?;
        }
        argue(&mut argument)?;
        Ok(match argument.hints[..] {
            [Hint::Step(number)] => number,
            _ => argument.writer.resolve(clause, &argument.hints),
        })
    }

    /// Opens a case, which [`Hint::Refuted`] ends.
    pub fn suppose(&mut self, condition: &Condition) -> Result<(), Stopped> {
        let case = self.literal(condition)?;
        self.hints.push(Hint::Case(self.writer.literal(case)));
        Ok(())
    }

    fn condition(&mut self, atom: Term) -> Result<Option<Condition>, Stopped> {
        let (budget, (terms, expander)) = (self.writer.budget, self.writer.polynomials());
        Condition::of(atom, terms, expander, budget)
    }

    /// Ties a comparison to its normal form, so that the one that is known gives the other.
    fn normalize(&mut self, atom: Term) -> Result<(), Stopped> {
        let is_root_atom = self.writer.terms.as_root_atom(atom).is_some();
        let Some(condition) = self.condition(atom)?.filter(|_| !is_root_atom) else { return Ok(()) };
        let normal = self.writer.terms.condition(condition);
        if normal != atom {
            let equation = Literal::equation(self.writer.terms, atom, normal);
            let step = self.writer.step("expand", &[equation], "");
            self.hints.extend([Hint::Step(step), self.writer.axioms(equation.atom())]);
        }
        Ok(())
    }

    /// A literal that says `condition` over the reals too, whereas its normal form may be rounded.
    pub fn literal(&mut self, condition: &Condition) -> Result<Literal, Stopped> {
        let terms = &mut *self.writer.terms;
        let exact = terms.is_integral(&condition.poly).then(|| condition.clone().normalized(false).ok()).flatten();
        let Some(condition) = exact.filter(|exact| exact.clone().normalized(true).as_ref() != Ok(exact)) else {
            let formula = terms.condition(condition.clone());
            return Ok(Literal::of(terms, formula));
        };
        let (op, truth) = match condition.signs {
            Signs::LE | Signs::GT => (Op::Le, condition.signs == Signs::LE),
            Signs::GE | Signs::LT => (Op::Ge, condition.signs == Signs::GE),
            signs => (Op::Eq, signs == Signs::EQ),
        };
        let sides = [terms.polynomial(&condition.poly, &Integer::ONE), terms.rational(Rational::ZERO)];
        let literal = Literal::new(terms, op, &sides);
        self.normalize(literal.atom())?;
        Ok(literal.with_truth(truth))
    }

    /// Adds the lemma that not all of `conditions` hold, which takes no multiplication.
    pub fn refute_linearly(&mut self, conditions: &[Condition]) -> Result<(), Stopped> {
        if conditions.iter().any(is_false) {
            return Ok(());
        }
        let clause = conditions
            .iter()
            .filter(|condition| !condition.poly.is_constant())
            .map(|condition| self.literal(condition).map(|fact| !fact));
        let clause = clause.collect::<Result<Vec<_>, _>>()?;
        self.hints.push(Hint::Step(self.writer.prove(&clause)?));
        Ok(())
    }

    /// Adds the lemma that not all conditions hold, since the products of their polynomials add up to zero, which by
    /// the rule of signs they cannot.
    pub fn refute(&mut self, summands: &[&[&Condition]]) -> Result<(), Stopped> {
        if summands.iter().copied().flatten().any(|own| is_false(own)) {
            return Ok(());
        }
        let mut products = Vec::new();
        for summand in summands.iter().filter(|summand| summand.iter().all(|own| !own.poly.is_zero())) {
            let (zero, mut factors) = (summand.iter().position(|own| own.signs == Signs::EQ), Vec::new());
            for (place, own) in summand.iter().enumerate() {
                let matters = !own.poly.is_constant() && zero.is_none_or(|zero| zero == place);
                let fact = if matters { Some((self.literal(own)?, own.signs)) } else { None };
                factors.push(Factor { poly: &own.poly, fact });
            }
            products.push(factors);
        }
        let step = self.split(&products)?;
        self.hints.push(Hint::Step(step));
        Ok(())
    }

    /// Whether the left side of `equation` less the right is a positive multiple of `poly`, or a negative one.
    fn orientation(&mut self, equation: Literal, poly: &Poly) -> Result<Sign, Stopped> {
        let own = self.condition(equation.atom())?.expect("it equates numbers").poly;
        Ok(own.terms()[0].1.sign() * poly.terms()[0].1.sign())
    }

    /// Takes a case for each sign of a factor that is only known not to be zero.
    fn split(&mut self, products: &[Vec<Factor>]) -> Result<Number, Stopped> {
        let factors = || products.iter().flatten().filter_map(|factor| Some((factor.poly, factor.fact?)));
        let mut clause = Vec::from_iter(factors().map(|(_, (fact, _))| !fact));
        clause.sort_unstable();
        clause.dedup();
        let Some((_, (unequal, _))) = factors().find(|&(_, (_, signs))| signs == Signs::NE) else {
            return self.sum(&clause, products);
        };
        let ([left, right], mut hints) = (unequal.sides(self.writer.terms).expect("it is an equation"), Vec::new());
        for (sides, signs) in [([left, right], Signs::LT), ([right, left], Signs::GT)] {
            let less = self.writer.terms.intern(Op::Lt, &sides, Sort::Bool);
            let (less, mut case) = (Literal::of(self.writer.terms, less), products.to_vec());
            for factor in case.iter_mut().flatten().filter(|factor| factor.fact == Some((unequal, Signs::NE))) {
                factor.fact = Some((less, signs.times(self.orientation(unequal, factor.poly)?)));
            }
            hints.push(Hint::Step(self.split(&case)?));
        }
        hints.push(self.writer.axioms(unequal.atom()));
        Ok(self.writer.resolve(&clause, &hints))
    }

    fn sum(&mut self, clause: &[Literal], products: &[Vec<Factor>]) -> Result<Number, Stopped> {
        // The checker reads a hypothesis as a primitive polynomial that is not negative.
        let (mut summands, mut direction) = (Vec::new(), Integer::ONE);
        for product in products {
            let (mut multiplier, mut words, mut is_zero) = (Integer::ONE, String::new(), false);
            for &Factor { poly, fact } in product {
                let (scale, prefix, name) = match (fact, fact.and_then(|(fact, _)| fact.sides(self.writer.terms))) {
                    _ if poly.is_constant() => {
                        multiplier *= &poly.constant_term();
                        continue;
                    }
                    (Some((equation, _)), Some([left, right])) => {
                        let is_opposite = self.orientation(equation, poly)? == Sign::Negative;
                        is_zero = true;
                        (
                            if is_opposite { -poly.content() } else { poly.content() },
                            "",
                            self.writer.equation(left, right),
                        )
                    }
                    (Some((bound, signs)), _) => {
                        let is_opposite = signs.contains(Sign::Negative);
                        (if is_opposite { -poly.content() } else { poly.content() }, "", self.writer.literal(bound))
                    }
                    (None, _) => {
                        let term = self.writer.terms.polynomial(poly, &Integer::ONE);
                        (Integer::ONE, "t", self.writer.name(term))
                    }
                };
                multiplier *= &scale;
                write!(words, " {prefix}{name}").ok();
            }
            if !is_zero && multiplier.is_negative() {
                direction = -Integer::ONE;
            }
            // A constant is what the others add up to.
            summands.extend((!words.is_empty()).then_some((multiplier, words)));
        }
        let summands = summands.into_iter().map(|(multiplier, words)| format!("{}{words}", multiplier * &direction));
        Ok(self.writer.step("sum", clause, Vec::from_iter(summands).join(" , ")))
    }
}
