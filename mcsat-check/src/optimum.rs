//! Claims about objectives. Each is a model, which is checked here, and a goal that the following steps must refute.

use mcsat_core::{BvOp, Model, Objective, Op, Term};

use crate::terms::Terms;
use crate::words::{Words, number, unexpected};
use crate::{Result, ensure};

/// What a line `optimum` or `bound` says.
pub struct Claim {
    pub text: String,
    /// It is true if these formulas contradict the assertions.
    pub denial: Vec<Term>,
}

/// Reads the rest of a line `value SYMBOL TERM`.
pub fn set_value(model: &mut Model, words: &mut Words, terms: &mut Terms) -> Result<()> {
    let (symbol, term) = (terms.get(words.word()?)?, terms.get(words.word()?)?);
    let (symbol, value) = (terms.as_symbol(symbol).ok_or("only a symbol gets a value")?, model.eval(terms, term)?);
    ensure(value.is_of(symbol.sort()), "the value is of another sort")?;
    model.set(symbol.clone(), value);
    Ok(())
}

/// Reads the rest of a line `optimum OBJECTIVE VALUES`, or with no `model` of one that starts with `bound`.
///
/// The last value is that of the objective. If there are more, they are those at which the earlier objectives are held.
pub fn read(model: Option<&Model>, words: &mut Words, terms: &mut Terms) -> Result<Claim> {
    let (word, objectives) = (words.word()?, objectives(terms)?);
    let (place, values) = (number::<usize>(word)?, terms.list(words)?);
    let ranked =
        objectives.get(..place).filter(|ranked| !ranked.is_empty()).ok_or_else(|| unexpected("an objective", word))?;
    ensure(values.len() == 1 || values.len() == place, "the values do not fit the objectives")?;
    ensure(values.iter().all(|&value| terms.value(value).is_some()), "a value is no constant")?;
    let pairs = ranked[place - values.len()..].iter().zip(&values);
    let mut denial =
        pairs.map(|(&(term, _), &value)| terms.make(Op::Eq, &[term, value])).collect::<Result<Vec<_>>>()?;
    if let Some(model) = model {
        let all = terms.make(Op::And, &[terms.queries.formulas(), &denial].concat())?;
        ensure(model.eval(terms, all)?.as_bool() == Some(true), "the values are no model that attains the optimum")?;
    }
    let ((term, is_greatest), value) = (ranked[place - 1], values[values.len() - 1]);
    let op = match (terms.sort(term).width(), model) {
        (None, Some(_)) => Op::Gt,
        (None, None) => Op::Ge,
        (Some(_), Some(_)) => Op::Bv(BvOp::Ugt),
        (Some(_), None) => Op::Bv(BvOp::Uge),
    };
    denial[values.len() - 1] = terms.make(op, &if is_greatest { [term, value] } else { [value, term] })?;
    let relation = match (model, is_greatest) {
        (Some(_), true) => "has the maximum",
        (Some(_), false) => "has the minimum",
        (None, true) => "stays below",
        (None, false) => "stays above",
    };
    let condition = if values.len() > 1 { ", where the earlier ones have their values" } else { "" };
    Ok(Claim { text: format!("objective {place} {relation} {}{condition}", terms.display(value)), denial })
}

/// Each term, and whether it is to be greatest. A group of soft constraints is the sum of the weights of its false ones.
fn objectives(terms: &mut Terms) -> Result<Vec<(Term, bool)>> {
    let mut places: Vec<(Option<String>, Vec<Term>, bool)> = Vec::new();
    for objective in Vec::from_iter(terms.queries.objectives().cloned()) {
        match objective {
            Objective::Minimize(term) => places.push((None, vec![term], false)),
            Objective::Maximize(term) => places.push((None, vec![term], true)),
            Objective::Soft { formula, weight, group } => {
                let (numerator, denominator) = weight.to_fraction().ok_or("a weight is irrational")?;
                let store = terms.queries.terms_mut();
                let args = [formula, store.integer(0), store.fraction(numerator, denominator)?];
                let cost = terms.make(Op::Ite, &args)?;
                match places.iter_mut().find(|place| place.0.as_ref() == Some(&group)) {
                    Some(place) => place.1.push(cost),
                    None => places.push((Some(group), vec![cost], false)),
                }
            }
        }
    }
    let sum = |(_, parts, is_greatest): (_, Vec<Term>, bool)| match parts[..] {
        [only] => Ok((only, is_greatest)),
        _ => Ok((terms.make(Op::Add, &parts)?, is_greatest)),
    };
    places.into_iter().map(sum).collect()
}
