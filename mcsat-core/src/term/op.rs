//! Operators. They cover SMT-LIB and the term language of Yices.

use std::sync::Arc;

use super::{Constructor, Selector, Symbol, Value};

/// What a term does with its arguments.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Op {
    /// A value; no arguments.
    Constant(Arc<Value>),
    /// An uninterpreted constant, array or function; no arguments.
    Symbol(Symbol),
    /// A variable for a binder to bind; no arguments.
    Bound(Symbol),

    /// Negation.
    Not,
    /// Conjunction of any number of formulas.
    And,
    /// Disjunction of any number of formulas.
    Or,
    /// Exclusive or of two formulas.
    Xor,
    /// Implication between two formulas.
    Implies,
    /// Equality of two terms of any sort.
    Eq,
    /// Pairwise difference of two or more terms.
    Distinct,
    /// If, then, else.
    Ite,

    /// Sum of one or more numbers.
    Add,
    /// The first number minus the one or more others.
    Sub,
    /// The opposite of a number.
    Neg,
    /// Product of one or more numbers.
    Mul,
    /// A number to this power; the power 0 is 1.
    Pow(u32),
    /// The real root of this degree, at least 2, of a number. An even root is not negative, except that the even root
    /// of a negative number is unspecified, like a division by zero.
    Root(u32),
    /// Real division of two numbers.
    Div,
    /// Euclidean quotient of two integers.
    IntDiv,
    /// Euclidean remainder of two integers, never negative.
    Mod,
    /// Absolute value.
    Abs,
    /// An integer as a real.
    ToReal,
    /// The floor of a number.
    ToInt,
    /// Whether a number is an integer.
    IsInt,
    /// `≤` between two numbers.
    Le,
    /// `<` between two numbers.
    Lt,
    /// `≥` between two numbers.
    Ge,
    /// `>` between two numbers.
    Gt,

    /// A function or array, then the arguments or indices at which it is read.
    Apply,
    /// A function or array, then the indices, then the value to store there.
    Update,
    /// The array that holds its one argument everywhere. The term's sort gives the indices.
    ConstArray,
    /// A tuple of its arguments.
    Tuple,
    /// The component of a tuple at this position, from 0.
    Component(u32),
    /// Bound variables, then the body.
    Lambda,
    /// Bound variables, then the body.
    Forall,
    /// Bound variables, then the body.
    Exists,
    /// The body of a quantifier, which it means, then the terms of one pattern. Several patterns nest.
    Pattern,

    /// Its one argument, as an atomic term: the search gives it a variable, and equates that with the argument.
    /// Only the solver makes it, and only its traces and lemmas show it.
    Purified,

    /// A bit-vector operator.
    Bv(BvOp),
    /// A finite-field operator.
    Ff(FfOp),

    /// The value of a datatype that has its arguments as fields. Without fields, the store makes a [`Op::Constant`].
    Construct(Constructor),
    /// A field of its one argument. On the values of other constructors it is an unspecified function.
    Select(Selector),
    /// Whether this constructor made its one argument.
    Is(Constructor),
}

/// The operators of finite fields. All arguments and the result are of one field.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FfOp {
    /// Sum of one or more elements.
    Add,
    /// Product of one or more elements.
    Mul,
    /// The opposite of an element.
    Neg,
    /// `a + 2b + 4c + …`, of one or more elements.
    BitSum,
}

/// The bit-vector operators, with the meaning of their SMT-LIB namesakes. Each takes one or two arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
#[allow(missing_docs)]
pub enum BvOp {
    Concat,
    Extract { high: u32, low: u32 },
    Repeat(u32),
    ZeroExtend(u32),
    SignExtend(u32),
    RotateLeft(u32),
    RotateRight(u32),
    Not,
    And,
    Or,
    Xor,
    Nand,
    Nor,
    Xnor,
    Comp,
    Neg,
    Add,
    Sub,
    Mul,
    Udiv,
    Urem,
    Sdiv,
    Srem,
    Smod,
    Shl,
    Lshr,
    Ashr,
    Ult,
    Ule,
    Ugt,
    Uge,
    Slt,
    Sle,
    Sgt,
    Sge,
    Nego,
    Uaddo,
    Saddo,
    Usubo,
    Ssubo,
    Umulo,
    Smulo,
    Sdivo,
    UbvToInt,
    SbvToInt,
    IntToBv(u32),
}
