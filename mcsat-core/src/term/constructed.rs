//! Values of datatypes. They may be as deep as a long list and share their parts, so nothing here recurses or looks at
//! a part twice.

use std::cmp::Ordering;
use std::fmt;
use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::{Constructor, Sort, Value};

/// A constructor with values for its fields, of which there is at least one.
#[derive(Clone)]
pub struct Constructed(Arc<Cell>);

struct Cell {
    constructor: u32,
    fields: Vec<Value>,
    hash: u64,
    /// The number of constructors and other values when it is written out, or the most that fits.
    size: u64,
    /// Cells with the same class are equal. Those that a comparison finds equal get the same, so none is made twice.
    class: AtomicU64,
}

impl Value {
    /// The value of a datatype with the constructor at this position, and these `fields`.
    pub fn construct(constructor: u32, fields: Vec<Self>) -> Self {
        static NEXT_CLASS: AtomicU64 = AtomicU64::new(0);
        if fields.is_empty() {
            return Self::Element(constructor);
        }
        let (hash, class) = (FxBuildHasher.hash_one((constructor, &fields)), NEXT_CLASS.fetch_add(1, Relaxed).into());
        let size = fields.iter().map(Self::written_size).fold(1, u64::saturating_add);
        Self::Constructed(Constructed(Arc::new(Cell { constructor, fields, hash, size, class })))
    }

    /// For a value of a datatype: the position of its constructor, and its fields.
    pub fn as_constructed(&self) -> Option<(u32, &[Self])> {
        match self {
            Self::Element(index) => Some((*index, &[])),
            Self::Constructed(Constructed(cell)) => Some((cell.constructor, &cell.fields)),
            _ => None,
        }
    }

    /// Its constructor and its fields, if `sort` is a datatype with such a constructor.
    pub(crate) fn construction(&self, sort: &Sort) -> Option<(Constructor, &[Self])> {
        let (index, fields) = self.as_constructed()?;
        let constructor = sort.as_datatype()?.constructor(index)?;
        (constructor.arity() == fields.len()).then_some((constructor, fields))
    }

    pub(super) fn written_size(&self) -> u64 {
        if let Self::Constructed(Constructed(cell)) = self { cell.size } else { 1 }
    }

    /// The result of `step` for this element of `sort`. It is given a value, its sort, and its results for the fields,
    /// of which only a [`Self::Constructed`] that fits its sort has any.
    pub(crate) fn fold<T: Clone>(&self, sort: &Sort, mut step: impl FnMut(&Self, &Sort, Vec<T>) -> T) -> T {
        let mut known = FxHashMap::<(&Self, Sort), T>::default();
        let (mut open, mut done) = (vec![(self, sort.clone(), false)], Vec::new());
        while let Some((value, sort, is_entered)) = open.pop() {
            let Some((constructor, fields @ [_, ..])) = value.construction(&sort) else {
                done.push(step(value, &sort, Vec::new()));
                continue;
            };
            if is_entered {
                let result = step(value, &sort, done.split_off(done.len() - fields.len()));
                known.insert((value, sort), result.clone());
                done.push(result);
            } else if let Some(result) = known.get(&(value, sort.clone())) {
                done.push(result.clone());
            } else {
                open.push((value, sort, true));
                open.extend(fields.iter().zip(constructor.domain()).rev().map(|(field, sort)| (field, sort, false)));
            }
        }
        done.remove(0)
    }
}

impl Cell {
    fn class(&self) -> u64 {
        self.class.load(Relaxed)
    }

    fn shape(&self) -> (u64, u32, usize) {
        (self.size, self.constructor, self.fields.len())
    }
}

impl PartialEq for Constructed {
    fn eq(&self, other: &Self) -> bool {
        let mut open = smallvec::SmallVec::<[(&Cell, &Cell, bool); 4]>::from_elem((&self.0, &other.0, false), 1);
        while let Some((left, right, is_entered)) = open.pop() {
            if is_entered {
                let class = left.class().min(right.class());
                [left, right].iter().for_each(|cell| cell.class.store(class, Relaxed));
            } else if left.class() != right.class() {
                if left.hash != right.hash || left.shape() != right.shape() {
                    return false;
                }
                open.push((left, right, true));
                for pair in left.fields.iter().zip(&right.fields) {
                    match pair {
                        (Value::Constructed(left), Value::Constructed(right)) => open.push((&left.0, &right.0, false)),
                        (left, right) if left != right => return false,
                        _ => {}
                    }
                }
            }
        }
        true
    }
}

impl Eq for Constructed {}

/// By size, then by constructor, then by the first field that differs.
impl Ord for Constructed {
    fn cmp(&self, other: &Self) -> Ordering {
        let (mut left, mut right) = (&self.0, &other.0);
        while left.shape() == right.shape() {
            match left.fields.iter().zip(&right.fields).find(|(left, right)| left != right) {
                Some((Value::Constructed(first), Value::Constructed(second))) => (left, right) = (&first.0, &second.0),
                Some((first, second)) => return first.cmp(second),
                None => return Ordering::Equal,
            }
        }
        left.shape().cmp(&right.shape())
    }
}

impl PartialOrd for Constructed {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Hash for Constructed {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.0.hash.hash(state);
    }
}

impl fmt::Debug for Constructed {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut tuple = f.debug_tuple("Constructed");
        match tuple.field(&self.0.constructor) {
            tuple if self.0.size <= 100 => tuple.field(&self.0.fields).finish(),
            tuple => tuple.finish_non_exhaustive(),
        }
    }
}

impl Drop for Cell {
    fn drop(&mut self) {
        while let Some(field) = self.fields.pop() {
            if let Value::Constructed(Constructed(cell)) = field
                && let Some(mut cell) = Arc::into_inner(cell)
            {
                self.fields.append(&mut cell.fields);
            }
        }
    }
}
