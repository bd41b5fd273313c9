//! The values of the tree's operators on constants. `None` means that an operation has no defined value.

use crate::tree::{BinaryOp, Conversion, Relation, Ty, UnaryOp};

pub(crate) fn unary(op: UnaryOp, ty: Ty, a: i64) -> i64 {
    let (bits, spare, sign) = (ty.unsigned(a), 64 - ty.bits(), ty.lowest());
    ty.wrap(match op {
        UnaryOp::Neg => a.wrapping_neg(),
        UnaryOp::Not => !a,
        UnaryOp::Likely | UnaryOp::Unlikely => a,
        UnaryOp::SwapBytes => a.swap_bytes() >> spare,
        UnaryOp::LeadingZeros => (bits.leading_zeros() - spare).into(),
        UnaryOp::TrailingZeros => bits.trailing_zeros().min(ty.bits()).into(),
        UnaryOp::CountOnes => bits.count_ones().into(),
        UnaryOp::FloatNeg => a ^ sign,
        UnaryOp::FloatAbs => a & !sign,
    })
}

/// `ty` is the result's type, and `operand` the left operand's.
pub(crate) fn binary(op: BinaryOp, ty: Ty, operand: Ty, a: i64, b: i64) -> Option<i64> {
    use BinaryOp::*;
    let (unsigned_a, unsigned_b) = (operand.unsigned(a), ty.unsigned(b));
    let count = u32::try_from(b).ok().filter(|&count| count < ty.bits());
    Some(ty.wrap(match op {
        Add => a.wrapping_add(b),
        Sub => a.wrapping_sub(b),
        Mul | WideMulS => a.wrapping_mul(b),
        WideMulU => unsigned_a.wrapping_mul(operand.unsigned(b)) as i64,
        MulHighU => ((u128::from(unsigned_a) * u128::from(unsigned_b)) >> ty.bits()) as i64,
        DivS | NarrowDivS | DivExact => a.checked_div(b).filter(|&quotient| ty.wrap(quotient) == quotient)?,
        RemS | NarrowRemS => binary(DivS, ty, operand, a, b).map(|quotient| a - quotient * b)?,
        DivU | NarrowDivU => unsigned_a.checked_div(unsigned_b).filter(|&quotient| quotient <= ty.mask())? as i64,
        RemU | NarrowRemU => binary(DivU, ty, operand, a, b).map(|_| unsigned_a % unsigned_b)? as i64,
        And => a & b,
        Or => a | b,
        Xor => a ^ b,
        Shl => a << count?,
        ShrS => a >> count?,
        ShrU => (unsigned_a >> count?) as i64,
        RotateLeft => {
            let count = b.rem_euclid(ty.bits().into()) as u32;
            (unsigned_a << count | unsigned_a.checked_shr(ty.bits() - count).unwrap_or(0)) as i64
        }
        // A double has over twice a float's precision, so rounding twice gives the correctly rounded float.
        FloatAdd => from_float(ty, to_float(ty, a) + to_float(ty, b)),
        FloatSub => from_float(ty, to_float(ty, a) - to_float(ty, b)),
        FloatMul => from_float(ty, to_float(ty, a) * to_float(ty, b)),
        FloatDiv => from_float(ty, to_float(ty, a) / to_float(ty, b)),
    }))
}

pub(crate) fn holds(relation: Relation, ty: Ty, a: i64, b: i64) -> bool {
    use Relation::*;
    let (unsigned_a, unsigned_b, x, y) = (ty.unsigned(a), ty.unsigned(b), to_float(ty, a), to_float(ty, b));
    match relation {
        Eq => a == b,
        Ne => a != b,
        LtS => a < b,
        LeS => a <= b,
        GtS => a > b,
        GeS => a >= b,
        LtU => unsigned_a < unsigned_b,
        LeU => unsigned_a <= unsigned_b,
        GtU => unsigned_a > unsigned_b,
        GeU => unsigned_a >= unsigned_b,
        FloatEq => x == y,
        FloatNe => x != y,
        FloatLt => x < y,
        FloatLe => x <= y,
        FloatGt => x > y,
        FloatGe => x >= y,
        Unordered => x.is_nan() || y.is_nan(),
    }
}

pub(crate) fn carries(ty: Ty, a: i64, b: i64) -> bool {
    ty.unsigned(a.wrapping_add(b)) < ty.unsigned(a)
}

/// A floating number that is out of an integer's range gives the nearest integer in range, as in GCC.
pub(crate) fn converted(conversion: Conversion, to: Ty, from: Ty, a: i64) -> i64 {
    use Conversion::*;
    to.wrap(match conversion {
        SignExtend | Truncate | Reinterpret => a,
        ZeroExtend => from.unsigned(a) as i64,
        SignedToFloat if to == Ty::F32 => (a as f32).to_bits().into(),
        UnsignedToFloat if to == Ty::F32 => (from.unsigned(a) as f32).to_bits().into(),
        SignedToFloat => from_float(to, a as f64),
        UnsignedToFloat => from_float(to, from.unsigned(a) as f64),
        FloatToSigned => (to_float(from, a) as i64).clamp(to.lowest(), to.highest()),
        FloatToUnsigned => (to_float(from, a) as u64).min(to.mask()) as i64,
        FloatToFloat => from_float(to, to_float(from, a)),
    })
}

pub(crate) fn to_float(ty: Ty, bits: i64) -> f64 {
    if ty == Ty::F32 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits as u64) }
}

/// Every NaN becomes the positive quiet one, so that the output does not depend on the host.
pub(crate) fn from_float(ty: Ty, value: f64) -> i64 {
    ty.wrap(match ty {
        Ty::F32 if value.is_nan() => 0x7fc0_0000,
        Ty::F32 => (value as f32).to_bits().into(),
        _ if value.is_nan() => 0x7ff8 << 48,
        _ => value.to_bits() as i64,
    })
}

/// The `k` for which the constant, taken as unsigned, is 2 to the `k`.
pub(crate) fn log2(ty: Ty, value: i64) -> Option<i64> {
    ty.unsigned(value).is_power_of_two().then(|| value.trailing_zeros().into())
}

/// The number that an odd one must be multiplied by to give 1, when products wrap. Each of Newton's steps doubles the
/// number of bits that are right.
pub(crate) fn inverse(odd: i64) -> i64 {
    (0..5).fold(odd, |guess, _| guess.wrapping_mul(2_i64.wrapping_sub(odd.wrapping_mul(guess))))
}

/// A number whose lowest `count` bits are set.
pub(crate) fn low_bits(count: i64) -> i64 {
    if count >= 64 { -1 } else { !(-1 << count) }
}

impl Ty {
    pub(crate) fn mask(self) -> u64 {
        self.unsigned(-1)
    }

    pub(crate) fn highest(self) -> i64 {
        (self.mask() >> 1) as i64
    }

    pub(crate) fn lowest(self) -> i64 {
        !self.highest()
    }

    pub(crate) fn width(self) -> i64 {
        self.bits().into()
    }

    pub(crate) fn with_width(bits: i64) -> Option<Ty> {
        [Ty::I8, Ty::I16, Ty::I32, Ty::I64].into_iter().find(|ty| ty.width() == bits)
    }

    pub(crate) fn at_least(self, other: Ty) -> Ty {
        if other.bits() > self.bits() { other } else { self }
    }

    pub(crate) fn at_most(self, other: Ty) -> Ty {
        if other.bits() < self.bits() { other } else { self }
    }
}

impl Relation {
    /// The relation that holds with the operands the other way round.
    pub fn swapped(self) -> Relation {
        use Relation::*;
        self.partner(&[(LtS, GtS), (LeS, GeS), (LtU, GtU), (LeU, GeU), (FloatLt, FloatGt), (FloatLe, FloatGe)])
            .unwrap_or(self)
    }

    /// The relation that holds where this one does not. An order of floating numbers has none.
    pub fn negated(self) -> Option<Relation> {
        use Relation::*;
        self.partner(&[(Eq, Ne), (LtS, GeS), (LeS, GtS), (LtU, GeU), (LeU, GtU), (FloatEq, FloatNe)])
    }

    pub(crate) fn unsigned(self) -> Relation {
        use Relation::*;
        match self {
            LtS => LtU,
            LeS => LeU,
            GtS => GtU,
            GeS => GeU,
            _ => self,
        }
    }

    fn partner(self, pairs: &[(Relation, Relation)]) -> Option<Relation> {
        pairs.iter().find_map(|&(a, b)| (self == a).then_some(b).or((self == b).then_some(a)))
    }
}
