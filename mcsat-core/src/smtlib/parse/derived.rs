//! Functions that are spelled out in terms of the operators: a few of SMT-LIB, and those that Z3 prints.

use mcsat_algebra::Integer;

use crate::smtlib::failure::Result;
use crate::smtlib::read::{Kind, Sexp};
use crate::term::{BitVector, BvOp, Grouping, Op, Sort, Term, TermError, TermStore};

type Built = std::result::Result<Term, TermError>;

#[derive(Clone)]
pub(super) enum Derived {
    /// `(_ divisible n)`.
    Divisible(Integer),
    /// The remainder with the sign of the divisor.
    Remainder,
    /// The `**` of SMT-LIB, which keeps integers whole.
    WholePower,
    /// Compares the weights of the true arguments with a bound. Without a list, each weighs 1.
    Count { comparison: Op, bound: Integer, weights: Option<Vec<Integer>> },
    /// `bvredand` for `true`, and `bvredor` for `false`.
    Reduction(bool),
    /// Says that an unsigned product fits, or that a signed one is not too high, for `true`, or too low.
    ProductFits(Option<bool>),
    /// A rotation by a word: the shift in its direction, and the opposite one.
    Rotation(BvOp, BvOp),
    /// `(_ bit2bool n)`.
    Bit(u32),
    /// The word with these bits, lowest first.
    Word,
    /// The element of the constant array under some stores.
    Default,
}

/// The operator for which Z3 has this other name.
pub(super) fn alias(name: &str) -> Option<(Op, Grouping)> {
    let op = match name {
        "implies" => return Some((Op::Implies, Grouping::Right)),
        "iff" => return Some((Op::Eq, Grouping::Chain)),
        "if" => Op::Ite,
        "~" => Op::Neg,
        "bvudiv_i" => Op::Bv(BvOp::Udiv),
        "bvurem_i" => Op::Bv(BvOp::Urem),
        "bvsdiv_i" => Op::Bv(BvOp::Sdiv),
        "bvsrem_i" => Op::Bv(BvOp::Srem),
        "bvsmod_i" => Op::Bv(BvOp::Smod),
        _ => return None,
    };
    Some((op, Grouping::Plain))
}

impl Derived {
    pub fn named(name: &str) -> Option<Self> {
        Some(match name {
            "rem" => Self::Remainder,
            "**" => Self::WholePower,
            "bvredand" | "bvredor" => Self::Reduction(name == "bvredand"),
            "bvumul_noovfl" => Self::ProductFits(None),
            "bvsmul_noovfl" | "bvsmul_noudfl" => Self::ProductFits(Some(name == "bvsmul_noovfl")),
            "ext_rotate_left" => Self::Rotation(BvOp::Shl, BvOp::Lshr),
            "ext_rotate_right" => Self::Rotation(BvOp::Lshr, BvOp::Shl),
            "mkbv" => Self::Word,
            "default" => Self::Default,
            _ => return None,
        })
    }

    /// The function `whole`, which is `(_ name indices…)`.
    pub fn indexed(whole: Sexp, name: &str, indices: &[Sexp]) -> Result<Option<Self>> {
        let comparison = if matches!(name, "at-most" | "pble") { Op::Le } else { Op::Ge };
        Ok(Some(match (name, indices) {
            ("divisible", _) => {
                let divisor = indices.first().filter(|index| indices.len() == 1 && index.kind() == Kind::Numeral);
                let divisor = divisor.and_then(|&index| integer(index).ok()).filter(Integer::is_positive);
                Self::Divisible(divisor.ok_or_else(|| whole.expected("(_ divisible N) with a positive numeral N"))?)
            }
            ("at-most" | "at-least", &[bound]) => Self::Count { comparison, bound: integer(bound)?, weights: None },
            ("pble" | "pbge" | "pbeq", &[bound, ref weights @ ..]) => Self::Count {
                comparison: if name == "pbeq" { Op::Eq } else { comparison },
                bound: integer(bound)?,
                weights: Some(weights.iter().copied().map(integer).collect::<Result<_>>()?),
            },
            ("bit2bool", [place]) => Self::Bit(place.numeral()?),
            ("at-most" | "at-least" | "bit2bool", _) => return Err(whole.expected(&format!("(_ {name} NUMERAL)"))),
            ("pble" | "pbge" | "pbeq", _) => return Err(whole.expected(&format!("(_ {name} BOUND WEIGHT ...)"))),
            _ => return Ok(None),
        }))
    }

    /// What it takes, if `args` are not that.
    pub fn misfit(&self, store: &TermStore, args: &[Term]) -> Option<&'static str> {
        let all = |test: fn(&Sort) -> bool| args.iter().all(|&arg| test(store.sort(arg)));
        let (are_integers, are_formulas) = (all(|sort| *sort == Sort::Int), all(|sort| *sort == Sort::Bool));
        let width = |position: usize| args.get(position).and_then(|&arg| store.sort(arg).width());
        let (fits, what) = match self {
            Self::Divisible(_) => (args.len() == 1 && are_integers, "one argument, of sort Int"),
            Self::Remainder => (args.len() == 2 && are_integers, "two arguments, of sort Int"),
            Self::WholePower => (args.len() == 2 && all(Sort::is_numeric), "two numbers"),
            Self::Count { weights: None, .. } => (are_formulas, "formulas"),
            Self::Count { weights: Some(weights), .. } => {
                (are_formulas && weights.len() == args.len(), "one formula for each weight")
            }
            Self::Reduction(_) => (args.len() == 1 && width(0).is_some(), "one bit-vector"),
            Self::Bit(place) => (args.len() == 1 && width(0) > Some(*place), "one bit-vector that has this bit"),
            Self::ProductFits(_) | Self::Rotation(..) => {
                (args.len() == 2 && width(0).is_some() && width(0) == width(1), "two bit-vectors of one width")
            }
            Self::Word => (!args.is_empty() && are_formulas, "one or more formulas"),
            Self::Default => (args.len() == 1 && default(store, args[0]).is_some(), "stores over a constant array"),
        };
        (!fits).then_some(what)
    }

    /// Its term, for arguments that fit.
    pub fn apply(self, store: &mut TermStore, args: &[Term]) -> Built {
        let (zero, one) = (store.integer(0), store.integer(1));
        let width = args.first().and_then(|&arg| store.sort(arg).width()).unwrap_or(1);
        match self {
            Self::Divisible(divisor) => {
                let divisor = store.rational(divisor.into());
                store.apply(Op::Mod, &[args[0], divisor]).and_then(|rest| store.apply(Op::Eq, &[rest, zero]))
            }
            Self::Remainder => {
                let rest = store.apply(Op::Mod, args)?;
                let cases = [store.apply(Op::Ge, &[args[1], zero])?, rest, store.apply(Op::Neg, &[rest])?];
                store.apply(Op::Ite, &cases)
            }
            Self::WholePower => match store.power(args[0], args[1])? {
                power if *store.op(power) == Op::Div && args.iter().all(|&arg| *store.sort(arg) == Sort::Int) => {
                    store.apply(Op::IntDiv, &[one, store.args(power)[1]])
                }
                power => Ok(power),
            },
            Self::Count { comparison, bound, weights } => {
                let weights = weights.unwrap_or_else(|| vec![Integer::ONE; args.len()]);
                let summands = args.iter().zip(weights).map(|(&formula, weight)| {
                    let weight = store.rational(weight.into());
                    store.intern(Op::Ite, &[formula, weight, zero], Sort::Int)
                });
                let summands: Vec<Term> = summands.collect();
                let sum = if summands.is_empty() { zero } else { store.apply(Op::Add, &summands)? };
                let bound = store.rational(bound.into());
                store.apply(comparison, &[sum, bound])
            }
            Self::Reduction(is_and) => {
                let neutral = store.bit_vector(width, -i32::from(is_and))?;
                let is_neutral = store.apply(Op::Bv(BvOp::Comp), &[args[0], neutral])?;
                if is_and { Ok(is_neutral) } else { store.apply(Op::Bv(BvOp::Not), &[is_neutral]) }
            }
            Self::ProductFits(None) => store.apply(Op::Bv(BvOp::Umulo), args).and_then(|x| store.apply(Op::Not, &[x])),
            Self::ProductFits(Some(is_high)) => {
                let signs = [bit(store, args[0], width - 1)?, bit(store, args[1], width - 1)?];
                let side = store.apply(if is_high { Op::Xor } else { Op::Eq }, &signs)?;
                store.apply(Op::Bv(BvOp::Smulo), args).and_then(|fails| store.apply(Op::Implies, &[fails, side]))
            }
            Self::Rotation(ahead, back) => {
                let width = store.bit_vector(width, width)?;
                let places = store.apply(Op::Bv(BvOp::Urem), &[args[1], width])?;
                let rest = store.apply(Op::Bv(BvOp::Sub), &[width, places])?;
                let parts =
                    [store.apply(Op::Bv(ahead), &[args[0], places])?, store.apply(Op::Bv(back), &[args[0], rest])?];
                store.apply(Op::Bv(BvOp::Or), &parts)
            }
            Self::Bit(place) => bit(store, args[0], place),
            Self::Word => {
                let [off, on] =
                    [BitVector::zero(1), BitVector::ones(1)].map(|bit| store.constant(bit.into(), Sort::BitVec(1)));
                let bits: Vec<Term> =
                    args.iter().map(|&arg| store.intern(Op::Ite, &[arg, on, off], Sort::BitVec(1))).collect();
                bits[1..].iter().try_fold(bits[0], |low, &high| store.apply(Op::Bv(BvOp::Concat), &[high, low]))
            }
            Self::Default => Ok(default(store, args[0]).expect("it fits")),
        }
    }
}

/// An index with a sign, written `-1` or `(- 1)`.
fn integer(text: Sexp) -> Result<Integer> {
    match text.parts()[..] {
        [minus, digits] if minus.bare() == "-" => digits.text().parse().map(|number: Integer| -number).ok(),
        _ => text.text().parse().ok(),
    }
    .ok_or_else(|| text.expected("an integer"))
}

fn bit(store: &mut TermStore, word: Term, place: u32) -> Built {
    let sides = [store.apply(Op::Bv(BvOp::Extract { high: place, low: place }), &[word])?, store.bit_vector(1, 1)?];
    store.apply(Op::Eq, &sides)
}

fn default(store: &TermStore, mut array: Term) -> Option<Term> {
    while *store.op(array) == Op::Update {
        array = store.args(array)[0];
    }
    (*store.op(array) == Op::ConstArray).then(|| store.args(array)[0])
}
