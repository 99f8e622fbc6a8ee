//! The table of polynomials, with what is known of each: signs, roots, factors and projections outlast a conflict.

use std::sync::Arc;

use mcsat_algebra::{Budget, Poly, Sign, SignTable, Stopped};
use rustc_hash::FxHashMap;

use super::point::TrailPoint;
use super::variable;
use crate::search::Var;
use crate::threshold::Threshold;

/// Polynomials that no atom needs are kept until they have this many terms in all.
const CACHED_TERMS: Threshold<usize> = Threshold(400_000, 30);

/// A primitive polynomial with a positive leading term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) struct PolyId(u32);

/// The distinct irreducible factors of some polynomial, without constants.
pub(super) type Factors = Arc<[PolyId]>;

#[derive(Debug)]
struct Entry {
    poly: Arc<Poly>,
    vars: Box<[Var]>,
    /// With the time of the point that it was computed at.
    sign: Option<(u64, Sign)>,
    table: Option<(u64, Var, Arc<SignTable>)>,
    factors: Option<Factors>,
}

#[derive(Debug, Default)]
pub(super) struct Polynomials {
    pub point: TrailPoint,
    entries: Vec<Option<Entry>>,
    free: Vec<PolyId>,
    ids: FxHashMap<Arc<Poly>, PolyId>,
    /// Resultants; that of a polynomial with itself stands for its discriminant.
    projections: FxHashMap<(PolyId, PolyId, Var), Factors>,
    terms_since_collection: usize,
}

impl Polynomials {
    /// The id of `poly` divided by a number, and the sign of that number.
    pub fn intern(&mut self, poly: Poly) -> (Sign, PolyId) {
        let (sign, poly) = poly.normalized();
        if let Some(&id) = self.ids.get(&poly) {
            return (sign, id);
        }
        let id = self.free.pop().unwrap_or_else(|| {
            self.entries.push(None);
            PolyId(self.entries.len() as u32 - 1)
        });
        self.terms_since_collection += 4 + poly.terms().len() * (1 + poly.coefficient_bits() as usize / 512);
        let vars = poly.variables().iter().map(|x| Var(x.0)).collect();
        let poly = Arc::new(poly);
        self.ids.insert(poly.clone(), id);
        self.entries[id.0 as usize] = Some(Entry { poly, vars, sign: None, table: None, factors: None });
        (sign, id)
    }

    fn entry(&self, id: PolyId) -> &Entry {
        self.entries[id.0 as usize].as_ref().expect("a live polynomial")
    }

    fn entry_mut(&mut self, id: PolyId) -> &mut Entry {
        self.entries[id.0 as usize].as_mut().expect("a live polynomial")
    }

    pub fn get(&self, id: PolyId) -> &Arc<Poly> {
        &self.entry(id).poly
    }

    pub fn vars(&self, id: PolyId) -> &[Var] {
        &self.entry(id).vars
    }

    pub fn degree(&self, id: PolyId, x: Var) -> u32 {
        self.get(id).degree(variable(x))
    }

    /// The sign at the point.
    pub fn sign(&mut self, id: PolyId, budget: &Budget) -> Result<Sign, Stopped> {
        let entry = self.entry(id);
        if let Some((time, sign)) = entry.sign
            && self.point.is_unchanged_since(time, entry.vars.iter().copied())
        {
            return Ok(sign);
        }
        let sign = entry.poly.sign_at(&self.point, budget)?;
        self.entry_mut(id).sign = Some((self.point.now(), sign));
        Ok(sign)
    }

    /// The roots and signs in `x`, with all other variables at the point.
    pub fn table(&mut self, id: PolyId, x: Var, budget: &Budget) -> Result<Arc<SignTable>, Stopped> {
        let entry = self.entry(id);
        if let Some((time, along, table)) = &entry.table
            && *along == x
            && self.point.is_unchanged_since(*time, entry.vars.iter().copied().filter(|&var| var != x))
        {
            return Ok(table.clone());
        }
        let table = Arc::new(entry.poly.signs_along(variable(x), &self.point, budget)?);
        self.entry_mut(id).table = Some((self.point.now(), x, table.clone()));
        Ok(table)
    }

    pub fn factors(&mut self, id: PolyId, budget: &Budget) -> Result<Factors, Stopped> {
        if let Some(factors) = &self.entry(id).factors {
            return Ok(factors.clone());
        }
        let factors = self.get(id).factor(budget)?;
        let factors: Factors = factors.into_iter().map(|(factor, _)| self.intern(factor).1).collect();
        for &factor in factors.iter() {
            self.entry_mut(factor).factors.get_or_insert_with(|| Arc::new([factor]));
        }
        Ok(self.entry_mut(id).factors.insert(factors).clone())
    }

    pub fn factors_of(&mut self, poly: Poly, budget: &Budget) -> Result<Factors, Stopped> {
        if poly.is_constant() {
            return Ok(Factors::default());
        }
        let (_, id) = self.intern(poly);
        self.factors(id, budget)
    }

    /// The factors of the resultant in `x` of two irreducible polynomials, or of the discriminant if they are one.
    pub fn projection(&mut self, p: PolyId, q: PolyId, x: Var, budget: &Budget) -> Result<Factors, Stopped> {
        if self.vars(p).len() == 1 && self.vars(q).len() == 1 {
            // It is a constant.
            return Ok(Factors::default());
        }
        let key = (p.min(q), p.max(q), x);
        if let Some(factors) = self.projections.get(&key) {
            return Ok(factors.clone());
        }
        let projected = if p == q {
            self.get(p).discriminant(variable(x), budget)?
        } else {
            self.get(p).resultant(self.get(q), variable(x), budget)?
        };
        assert!(!projected.is_zero(), "irreducible polynomials share no factor");
        let factors = self.factors_of(projected, budget)?;
        self.projections.insert(key, factors.clone());
        Ok(factors)
    }

    /// Drops all but the polynomials `needed`, if enough have piled up.
    pub fn collect(&mut self, needed: impl Iterator<Item = PolyId>) {
        if self.terms_since_collection < CACHED_TERMS.get() {
            return;
        }
        self.terms_since_collection = 0;
        let mut is_needed = vec![false; self.entries.len()];
        needed.for_each(|id| is_needed[id.0 as usize] = true);
        let all_needed = |ids: &[PolyId]| ids.iter().all(|id| is_needed[id.0 as usize]);
        self.ids.retain(|_, id| all_needed(&[*id]));
        self.projections.retain(|&(p, q, _), factors| all_needed(&[p, q]) && all_needed(factors));
        self.free.clear();
        for (index, slot) in self.entries.iter_mut().enumerate() {
            match slot {
                Some(entry) if is_needed[index] => drop(entry.factors.take_if(|factors| !all_needed(factors))),
                _ => {
                    *slot = None;
                    self.free.push(PolyId(index as u32));
                }
            }
        }
    }
}
