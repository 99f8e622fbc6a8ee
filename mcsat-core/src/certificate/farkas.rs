//! Finds the multipliers by which bounds and equations add up to a contradiction. Each monomial counts as a variable.

use indexmap::IndexMap;
use mcsat_algebra::{Budget, Monomial, Poly, Rational, Stopped};
use rustc_hash::FxBuildHasher;

/// What is known of a polynomial.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Known {
    Zero,
    NotNegative,
    Positive,
}

/// A sum of multiples of unknowns, in their order. The last unknown is the number 1.
type Row = Vec<(usize, Rational)>;

/// A multiplier for each of `hypotheses`, negative only for an equation, if they have no solution over the reals.
pub fn multipliers(hypotheses: &[(&Poly, Known)], budget: &Budget) -> Result<Option<Vec<Rational>>, Stopped> {
    // Beside the multipliers there is a slack. With it they cancel each monomial, and it and the strict ones add up to 1.
    let (slack, one, constant) = (hypotheses.len(), hypotheses.len() + 1, Monomial::one());
    let mut equations: IndexMap<&Monomial, Row, FxBuildHasher> = IndexMap::default();
    for (index, (poly, _)) in hypotheses.iter().enumerate() {
        poly.terms()
            .iter()
            .for_each(|(monomial, number)| equations.entry(monomial).or_default().push((index, number.clone().into())));
    }
    equations.entry(&constant).or_default().push((slack, Rational::ONE));
    let strict = (0..slack).filter(|&index| hypotheses[index].1 == Known::Positive).chain([slack]);
    let scale = strict.map(|index| (index, Rational::ONE)).chain([(one, -Rational::ONE)]).collect();
    let mut equations = Vec::from_iter(equations.into_values().chain([scale]));
    equations.sort_by_key(|equation| std::cmp::Reverse(equation.len()));

    let is_free = |unknown: usize| unknown < slack && hypotheses[unknown].1 == Known::Zero;
    // Each row is 0, and has its own unknown with the factor -1.
    let mut rows: Vec<(usize, Row)> = Vec::new();
    while let Some(equation) = equations.pop() {
        let mut unknowns = equation.iter().map(|entry| entry.0).filter(|&unknown| unknown != one);
        match unknowns.clone().find(|&unknown| is_free(unknown)).or(unknowns.next()) {
            Some(unknown) => {
                let row = pivot(
                    equation,
                    unknown,
                    equations.iter_mut().chain(rows.iter_mut().map(|row| &mut row.1)),
                    budget,
                )?;
                rows.push((unknown, row));
            }
            None if equation.is_empty() => {}
            None => return Ok(None),
        }
    }
    let value = |row: &Row| row.last().filter(|last| last.0 == one).map_or(Rational::ZERO, |last| last.1.clone());
    // Bland's rule.
    let is_broken = |(own, row): &(usize, Row)| !is_free(*own) && value(row).is_negative();
    while let Some(place) = (0..rows.len()).filter(|&place| is_broken(&rows[place])).min_by_key(|&place| rows[place].0)
    {
        let (_, row) = rows.swap_remove(place);
        let helps =
            |(unknown, factor): &&(usize, Rational)| *unknown != one && (is_free(*unknown) || factor.is_positive());
        let Some(&(unknown, _)) = row.iter().find(helps) else { return Ok(None) };
        let row = pivot(row, unknown, rows.iter_mut().map(|row| &mut row.1), budget)?;
        rows.push((unknown, row));
    }
    let mut multipliers = vec![Rational::ZERO; slack + 1];
    rows.iter().for_each(|(own, row)| multipliers[*own] = value(row));
    multipliers.pop();
    Ok(Some(multipliers))
}

/// Solves `row` for `unknown`, and removes that from `others`.
fn pivot<'a>(
    mut row: Row,
    unknown: usize,
    others: impl Iterator<Item = &'a mut Row>,
    budget: &Budget,
) -> Result<Row, Stopped> {
    let factor = |row: &Row| row.binary_search_by_key(&unknown, |entry| entry.0).ok().map(|place| row[place].1.clone());
    let scale = -factor(&row).expect("it is in the row").recip();
    row.iter_mut().for_each(|entry| entry.1 = &entry.1 * &scale);
    for other in others {
        budget.spend(1)?;
        if let Some(times) = factor(other) {
            budget.spend(4 * (row.len() + other.len()) as u64)?;
            other.extend(row.iter().map(|(unknown, own)| (*unknown, own * &times)));
            other.sort_by_key(|entry| entry.0);
            other.dedup_by(|second, first| {
                first.0 == second.0 && {
                    first.1 += &second.1;
                    true
                }
            });
            other.retain(|entry| !entry.1.is_zero());
        }
    }
    Ok(row)
}
