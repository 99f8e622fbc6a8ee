//! The SMT-LIB names of the operators, for the parser and the printer alike.

use std::fmt;

use smallvec::{SmallVec, smallvec};

use super::{BvOp, FfOp, Op, Quoted};

/// How SMT-LIB reads an operator with more arguments than the term language gives it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grouping {
    /// It does not.
    Plain,
    /// `(f a b c)` is `(f (f a b) c)`.
    Left,
    /// `(f a b c)` is `(f a (f b c))`.
    Right,
    /// `(f a b c)` is `(and (f a b) (f b c))`.
    Chain,
}

use Grouping::{Chain, Left, Plain, Right};

/// Every named operator, with its indices at 0. Printing takes an operator's first name, and reading a name's first
/// operator.
pub static OPERATORS: &[(&str, Op, Grouping)] = &[
    ("not", Op::Not, Plain),
    ("and", Op::And, Plain),
    ("or", Op::Or, Plain),
    ("xor", Op::Xor, Left),
    ("=>", Op::Implies, Right),
    ("=", Op::Eq, Chain),
    ("distinct", Op::Distinct, Plain),
    ("ite", Op::Ite, Plain),
    ("+", Op::Add, Plain),
    ("-", Op::Sub, Plain),
    ("-", Op::Neg, Plain),
    ("*", Op::Mul, Plain),
    ("^", Op::Pow(0), Plain),
    ("**", Op::Pow(0), Plain),
    ("/", Op::Div, Left),
    ("div", Op::IntDiv, Left),
    ("mod", Op::Mod, Plain),
    ("abs", Op::Abs, Plain),
    ("to_real", Op::ToReal, Plain),
    ("to_int", Op::ToInt, Plain),
    ("is_int", Op::IsInt, Plain),
    ("<=", Op::Le, Chain),
    ("<", Op::Lt, Chain),
    (">=", Op::Ge, Chain),
    (">", Op::Gt, Chain),
    ("select", Op::Apply, Plain),
    ("store", Op::Update, Plain),
    ("concat", Op::Bv(BvOp::Concat), Left),
    ("extract", Op::Bv(BvOp::Extract { high: 0, low: 0 }), Plain),
    ("repeat", Op::Bv(BvOp::Repeat(0)), Plain),
    ("zero_extend", Op::Bv(BvOp::ZeroExtend(0)), Plain),
    ("sign_extend", Op::Bv(BvOp::SignExtend(0)), Plain),
    ("rotate_left", Op::Bv(BvOp::RotateLeft(0)), Plain),
    ("rotate_right", Op::Bv(BvOp::RotateRight(0)), Plain),
    ("bvnot", Op::Bv(BvOp::Not), Plain),
    ("bvand", Op::Bv(BvOp::And), Left),
    ("bvor", Op::Bv(BvOp::Or), Left),
    ("bvxor", Op::Bv(BvOp::Xor), Left),
    ("bvnand", Op::Bv(BvOp::Nand), Plain),
    ("bvnor", Op::Bv(BvOp::Nor), Plain),
    ("bvxnor", Op::Bv(BvOp::Xnor), Left),
    ("bvcomp", Op::Bv(BvOp::Comp), Plain),
    ("bvneg", Op::Bv(BvOp::Neg), Plain),
    ("bvadd", Op::Bv(BvOp::Add), Left),
    ("bvsub", Op::Bv(BvOp::Sub), Left),
    ("bvmul", Op::Bv(BvOp::Mul), Left),
    ("bvudiv", Op::Bv(BvOp::Udiv), Plain),
    ("bvurem", Op::Bv(BvOp::Urem), Plain),
    ("bvsdiv", Op::Bv(BvOp::Sdiv), Plain),
    ("bvsrem", Op::Bv(BvOp::Srem), Plain),
    ("bvsmod", Op::Bv(BvOp::Smod), Plain),
    ("bvshl", Op::Bv(BvOp::Shl), Plain),
    ("bvlshr", Op::Bv(BvOp::Lshr), Plain),
    ("bvashr", Op::Bv(BvOp::Ashr), Plain),
    ("bvult", Op::Bv(BvOp::Ult), Plain),
    ("bvule", Op::Bv(BvOp::Ule), Plain),
    ("bvugt", Op::Bv(BvOp::Ugt), Plain),
    ("bvuge", Op::Bv(BvOp::Uge), Plain),
    ("bvslt", Op::Bv(BvOp::Slt), Plain),
    ("bvsle", Op::Bv(BvOp::Sle), Plain),
    ("bvsgt", Op::Bv(BvOp::Sgt), Plain),
    ("bvsge", Op::Bv(BvOp::Sge), Plain),
    ("bvnego", Op::Bv(BvOp::Nego), Plain),
    ("bvuaddo", Op::Bv(BvOp::Uaddo), Plain),
    ("bvsaddo", Op::Bv(BvOp::Saddo), Plain),
    ("bvusubo", Op::Bv(BvOp::Usubo), Plain),
    ("bvssubo", Op::Bv(BvOp::Ssubo), Plain),
    ("bvumulo", Op::Bv(BvOp::Umulo), Plain),
    ("bvsmulo", Op::Bv(BvOp::Smulo), Plain),
    ("bvsdivo", Op::Bv(BvOp::Sdivo), Plain),
    ("ubv_to_int", Op::Bv(BvOp::UbvToInt), Plain),
    ("bv2nat", Op::Bv(BvOp::UbvToInt), Plain),
    ("bv2int", Op::Bv(BvOp::UbvToInt), Plain),
    ("sbv_to_int", Op::Bv(BvOp::SbvToInt), Plain),
    ("int_to_bv", Op::Bv(BvOp::IntToBv(0)), Plain),
    ("nat2bv", Op::Bv(BvOp::IntToBv(0)), Plain),
    ("int2bv", Op::Bv(BvOp::IntToBv(0)), Plain),
    ("ff.add", Op::Ff(FfOp::Add), Plain),
    ("ff.mul", Op::Ff(FfOp::Mul), Plain),
    ("ff.neg", Op::Ff(FfOp::Neg), Plain),
    ("ff.bitsum", Op::Ff(FfOp::BitSum), Plain),
];

impl Op {
    /// The operator of the theories of SMT-LIB with this [name](Self::name) and these [indices](Self::indices). `-` is
    /// [`Op::Sub`], and `^` is [`Op::Pow`].
    pub fn named(name: &str, indices: &[u32]) -> Option<Self> {
        let mut op = OPERATORS.iter().find(|entry| entry.0 == name)?.1.clone();
        let places = op.numerals_mut();
        let fits = places.len() == indices.len();
        places.into_iter().zip(indices).for_each(|(place, index)| *place = *index);
        fits.then_some(op)
    }

    /// The numbers that the operator holds: the indices of SMT-LIB, an exponent or a degree.
    pub fn indices(&self) -> Vec<u32> {
        self.clone().numerals_mut().into_iter().map(|index| *index).collect()
    }

    fn numerals_mut(&mut self) -> SmallVec<[&mut u32; 2]> {
        match self {
            Self::Pow(index) | Self::Root(index) => smallvec![index],
            other => other.indices_mut(),
        }
    }

    /// The numerals that follow the name in `(_ name …)`.
    pub(crate) fn indices_mut(&mut self) -> SmallVec<[&mut u32; 2]> {
        use BvOp::*;
        match self {
            Self::Bv(Extract { high, low }) => smallvec![high, low],
            Self::Bv(Repeat(index) | ZeroExtend(index) | SignExtend(index) | IntToBv(index))
            | Self::Bv(RotateLeft(index) | RotateRight(index))
            | Self::Component(index) => smallvec![index],
            _ => SmallVec::new(),
        }
    }

    /// The name in SMT-LIB, without the indices. What has none there gets a word for messages.
    pub fn name(&self) -> &'static str {
        let mut bare = self.clone();
        bare.indices_mut().into_iter().for_each(|index| *index = 0);
        match self {
            Self::Constant(_) => "a constant",
            Self::Pow(_) | Self::Root(_) => "^",
            Self::ConstArray => "const",
            Self::Purified => "@purified",
            Self::Tuple => "tuple",
            Self::Component(_) => "tuple.select",
            Self::Construct(_) => "a constructor",
            Self::Select(_) => "a selector",
            Self::Is(_) => "is",
            Self::Lambda => "lambda",
            Self::Forall => "forall",
            Self::Exists => "exists",
            Self::Pattern => ":pattern",
            _ => OPERATORS.iter().find(|(_, op, _)| *op == bare).map_or("an operator", |(name, ..)| name),
        }
    }
}

/// The SMT-LIB name, with its indices.
impl fmt::Display for Op {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Symbol(symbol) | Self::Bound(symbol) => return Quoted(symbol.name()).fmt(f),
            Self::Construct(constructor) => return constructor.fmt(f),
            Self::Select(selector) => return Quoted(selector.name()).fmt(f),
            Self::Is(constructor) => return write!(f, "(_ is {})", Quoted(constructor.name())),
            _ => {}
        }
        let indices: SmallVec<[u32; 2]> = self.clone().indices_mut().into_iter().map(|index| *index).collect();
        if indices.is_empty() {
            return f.write_str(self.name());
        }
        write!(f, "(_ {}", self.name())?;
        indices.iter().try_for_each(|index| write!(f, " {index}"))?;
        f.write_str(")")
    }
}
