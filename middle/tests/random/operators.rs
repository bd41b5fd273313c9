//! The meaning of the tree's operators and of the library's arithmetic, written apart from the optimiser's own.

use cc68k_middle::tree::{BinaryOp, Conversion, Relation, Ty, UnaryOp};

fn float(ty: Ty, bits: i64) -> f64 {
    if ty == Ty::F32 { f32::from_bits(bits as u32).into() } else { f64::from_bits(bits as u64) }
}

/// The bits of a NaN are not defined.
fn bits(ty: Ty, value: f64) -> Option<i64> {
    let bits = if ty == Ty::F32 { (value as f32).to_bits().into() } else { value.to_bits() as i64 };
    (!value.is_nan()).then_some(ty.wrap(bits))
}

pub fn unary(op: UnaryOp, ty: Ty, a: i64) -> Option<i64> {
    let is_set = |bit: &u32| a >> bit & 1 != 0;
    Some(ty.wrap(match op {
        UnaryOp::Neg => a.wrapping_neg(),
        UnaryOp::Not => !a,
        UnaryOp::Likely | UnaryOp::Unlikely => a,
        UnaryOp::SwapBytes => (0..ty.bytes()).fold(0, |swapped, byte| swapped << 8 | a >> (8 * byte) & 0xff),
        UnaryOp::LeadingZeros => (0..ty.bits()).rev().position(|bit| is_set(&bit))? as i64,
        UnaryOp::TrailingZeros => (0..ty.bits()).find(is_set)?.into(),
        UnaryOp::CountOnes => (0..ty.bits()).filter(is_set).count() as i64,
        UnaryOp::FloatNeg => bits(ty, -float(ty, a))?,
        UnaryOp::FloatAbs => bits(ty, float(ty, a).abs())?,
    }))
}

pub fn binary(op: BinaryOp, ty: Ty, (left, a): (Ty, i64), (right, b): (Ty, i64)) -> Option<i64> {
    use BinaryOp::*;
    let (x, y, ux, uy) = (i128::from(a), i128::from(b), i128::from(left.unsigned(a)), i128::from(right.unsigned(b)));
    let width = i128::from(ty.bits());
    let count = || (uy < width).then_some(uy);
    let signed_quotient = || x.checked_div(y).filter(|&quotient| i128::from(ty.wrap(quotient as i64)) == quotient);
    let unsigned_quotient = || ux.checked_div(uy).filter(|quotient| quotient >> width == 0);
    let value = match op {
        Add => x + y,
        Sub => x - y,
        Mul | WideMulS => x * y,
        WideMulU => ux * uy,
        MulHighU => ((ux as u128 * uy as u128) >> width) as i128,
        DivS | NarrowDivS => signed_quotient()?,
        DivExact => signed_quotient().filter(|quotient| quotient * y == x)?,
        DivU | NarrowDivU => unsigned_quotient()?,
        RemS | NarrowRemS => x - signed_quotient()? * y,
        RemU | NarrowRemU => ux - unsigned_quotient()? * uy,
        And => x & y,
        Or => x | y,
        Xor => x ^ y,
        Shl => x << count()?,
        ShrS => x >> count()?,
        ShrU => ux >> count()?,
        RotateLeft => ux << (uy % width) | ux >> (width - uy % width),
        FloatAdd => bits(ty, float(ty, a) + float(ty, b))?.into(),
        FloatSub => bits(ty, float(ty, a) - float(ty, b))?.into(),
        FloatMul => bits(ty, float(ty, a) * float(ty, b))?.into(),
        FloatDiv => bits(ty, float(ty, a) / float(ty, b))?.into(),
    };
    Some(ty.wrap(value as i64))
}

pub fn may_trap(op: BinaryOp) -> bool {
    use BinaryOp::*;
    matches!(op, DivS | DivU | RemS | RemU | NarrowDivS | NarrowDivU | NarrowRemS | NarrowRemU)
}

pub fn compare(relation: Relation, ty: Ty, a: i64, b: i64) -> bool {
    use Relation::*;
    let order = match relation {
        Eq | Ne | LtS | LeS | GtS | GeS => a.partial_cmp(&b),
        LtU | LeU | GtU | GeU => ty.unsigned(a).partial_cmp(&ty.unsigned(b)),
        _ => float(ty, a).partial_cmp(&float(ty, b)),
    };
    order.map_or(matches!(relation, FloatNe | Unordered), |order| match relation {
        Eq | FloatEq => order.is_eq(),
        Ne | FloatNe => order.is_ne(),
        LtS | LtU | FloatLt => order.is_lt(),
        LeS | LeU | FloatLe => order.is_le(),
        GtS | GtU | FloatGt => order.is_gt(),
        GeS | GeU | FloatGe => order.is_ge(),
        Unordered => false,
    })
}

pub fn convert(how: Conversion, to: Ty, from: Ty, a: i64) -> Option<i64> {
    let rounded = |whole: i128| bits(to, if to == Ty::F32 { (whole as f32).into() } else { whole as f64 });
    let whole = || Some(float(from, a)).filter(|value| value.abs() < 1e30).map(|value| value as i128);
    Some(to.wrap(match how {
        Conversion::SignExtend | Conversion::Truncate | Conversion::Reinterpret => a,
        Conversion::ZeroExtend => from.unsigned(a) as i64,
        Conversion::SignedToFloat => rounded(a.into())?,
        Conversion::UnsignedToFloat => rounded(from.unsigned(a).into())?,
        Conversion::FloatToSigned => whole().filter(|&whole| i128::from(to.wrap(whole as i64)) == whole)? as i64,
        Conversion::FloatToUnsigned => whole().filter(|&whole| whole >> to.bits() == 0)? as i64,
        Conversion::FloatToFloat => bits(to, float(from, a))?,
    }))
}

/// Calls a function such as `__muldi3` or `__fixdfsi`. Arguments and results are words, the high one first.
/// `junk` stands for a value that is not defined, unless the operation may trap.
pub fn library(name: &str, words: &[i64], junk: Option<i64>) -> Option<Vec<i64>> {
    fn split_mode(name: &str) -> Option<(&str, Ty)> {
        let modes = [("si", Ty::I32), ("di", Ty::I64), ("sf", Ty::F32), ("df", Ty::F64)];
        modes.into_iter().find_map(|(letters, ty)| Some((name.strip_suffix(letters)?, ty)))
    }
    let (stem, last) = split_mode(name.strip_prefix("__")?.trim_end_matches(['2', '3']))?;
    let (stem, ty) = split_mode(stem).unwrap_or((stem, last));
    let mut values = words
        .chunks(ty.bytes() as usize / 4)
        .map(|words| words.iter().fold(0, |high, &low| high << 32 | Ty::I32.unsigned(low) as i64));
    let (a, b) = (ty.wrap(values.next()?), ty.wrap(values.next().unwrap_or(0)));
    let operator = |integer: BinaryOp, floating: BinaryOp| {
        let op = if ty.is_float() { floating } else { integer };
        Some((ty, binary(op, ty, (ty, a), (ty, b)).or(junk.filter(|_| !may_trap(op)))?))
    };
    let integer = |op: BinaryOp| operator(op, op);
    let order = |unordered: i64| {
        Some((Ty::I32, float(ty, a).partial_cmp(&float(ty, b)).map_or(unordered, |order| order as i64)))
    };
    let conversion = |how: Conversion| Some((last, convert(how, last, ty, a).or(junk)?));
    let count = |op: UnaryOp| Some((Ty::I32, unary(op, ty, a).or(junk)?));
    let (result, value) = match stem {
        "mul" if ty != last => Some((last, a * b)),
        "umul" => Some((last, (ty.unsigned(a) * ty.unsigned(b)) as i64)),
        "add" => integer(BinaryOp::FloatAdd),
        "sub" => integer(BinaryOp::FloatSub),
        "mul" => operator(BinaryOp::Mul, BinaryOp::FloatMul),
        "div" => operator(BinaryOp::DivS, BinaryOp::FloatDiv),
        "udiv" => integer(BinaryOp::DivU),
        "mod" => integer(BinaryOp::RemS),
        "umod" => integer(BinaryOp::RemU),
        "ashl" => integer(BinaryOp::Shl),
        "ashr" => integer(BinaryOp::ShrS),
        "lshr" => integer(BinaryOp::ShrU),
        "eq" | "ne" | "lt" | "le" => order(1),
        "gt" | "ge" => order(-1),
        "unord" => Some((Ty::I32, compare(Relation::Unordered, ty, a, b).into())),
        "float" => conversion(Conversion::SignedToFloat),
        "floatun" => conversion(Conversion::UnsignedToFloat),
        "fix" => conversion(Conversion::FloatToSigned),
        "fixuns" => conversion(Conversion::FloatToUnsigned),
        "extend" | "trunc" => conversion(Conversion::FloatToFloat),
        "clz" => count(UnaryOp::LeadingZeros),
        "ctz" => count(UnaryOp::TrailingZeros),
        "popcount" => count(UnaryOp::CountOnes),
        _ => panic!("the library has no {name}"),
    }?;
    Some(if result.bytes() == 8 { vec![value >> 32, Ty::I32.wrap(value)] } else { vec![value] })
}
