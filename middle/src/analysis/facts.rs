//! The domain of the `facts` attribute (`spec/opt/facts.ag`): ranges, and bits that may be set.

use crate::arithmetic::low_bits;
use crate::tree::{Relation, Ty};
use std::ops::{Add, Div, Mul, Rem, Shr, Sub};

/// Whole numbers from `low` to `high`. Arithmetic on intervals does not wrap.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Interval {
    pub low: i64,
    pub high: i64,
}

impl Interval {
    pub fn new(low: i64, high: i64) -> Interval {
        Interval { low, high }
    }

    pub fn signed(ty: Ty) -> Interval {
        Interval::new(ty.lowest(), ty.highest())
    }

    pub fn unsigned(ty: Ty) -> Interval {
        Interval::new(0, i64::try_from(ty.mask()).unwrap_or(i64::MAX))
    }

    fn spanning(values: [i64; 4]) -> Interval {
        values.iter().fold(Interval::new(values[0], values[0]), |all, &value| all.join(Interval::new(value, value)))
    }

    pub fn is_within(self, low: i64, high: i64) -> bool {
        low <= self.low && self.high <= high
    }

    pub fn join(self, other: Interval) -> Interval {
        Interval::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// Two claims that contradict each other are about code that never runs, where either will do.
    fn meet(self, other: Interval) -> Interval {
        let both = Interval::new(self.low.max(other.low), self.high.min(other.high));
        if both.low <= both.high { both } else { self }
    }

    pub fn magnitude(self) -> i64 {
        self.low.saturating_abs().max(self.high.saturating_abs())
    }

    /// All numbers that need no more bits than these do, and a sign only if these do.
    pub fn whole_bits(self) -> Interval {
        let most = all_bits_up_to(self.high.max(!self.low).max(0));
        Interval::new(if self.low < 0 { !most } else { 0 }, most)
    }

    /// Moves the numbers into `all`, whose size is a power of two, by a multiple of that size.
    fn wrapped(self, all: Interval) -> Interval {
        let low = (self.low.wrapping_sub(all.low) & (all.high - all.low)) + all.low;
        let is_exact = self.low > i64::MIN && self.high < i64::MAX;
        match self.high.checked_sub(self.low).and_then(|length| low.checked_add(length)) {
            Some(high) if high <= all.high && is_exact => Interval::new(low, high),
            _ => all,
        }
    }

    /// Without `value`, if that is one of the ends.
    fn trimmed(self, value: i64) -> Interval {
        self.meet(Interval::new(self.low + i64::from(self.low == value), self.high - i64::from(self.high == value)))
    }
}

fn all_bits_up_to(value: i64) -> i64 {
    low_bits((64 - value.leading_zeros()).into())
}

impl Add for Interval {
    type Output = Interval;
    fn add(self, other: Interval) -> Interval {
        Interval::new(self.low.saturating_add(other.low), self.high.saturating_add(other.high))
    }
}

impl Sub for Interval {
    type Output = Interval;
    fn sub(self, other: Interval) -> Interval {
        Interval::new(self.low.saturating_sub(other.high), self.high.saturating_sub(other.low))
    }
}

impl Mul for Interval {
    type Output = Interval;
    fn mul(self, other: Interval) -> Interval {
        let corners = [(self.low, other.low), (self.low, other.high), (self.high, other.low), (self.high, other.high)];
        Interval::spanning(corners.map(|(a, b)| a.saturating_mul(b)))
    }
}

/// The divisor is not zero.
impl Div for Interval {
    type Output = Interval;
    fn div(self, divisor: Interval) -> Interval {
        if divisor.low < 0 && divisor.high >= 0 {
            return Interval::new(-self.magnitude(), self.magnitude());
        }
        let (least, most) =
            if divisor.low < 0 { (divisor.low, divisor.high) } else { (divisor.low.max(1), divisor.high.max(1)) };
        let corners = [(self.low, least), (self.low, most), (self.high, least), (self.high, most)];
        Interval::spanning(corners.map(|(a, b)| a.saturating_div(b)))
    }
}

impl Rem for Interval {
    type Output = Interval;
    fn rem(self, divisor: Interval) -> Interval {
        let most = divisor.magnitude().max(1) - 1;
        Interval::new(self.low.clamp(-most, 0), self.high.clamp(0, most))
    }
}

impl Shr for Interval {
    type Output = Interval;
    fn shr(self, count: Interval) -> Interval {
        Interval::spanning([
            self.low >> count.low,
            self.low >> count.high,
            self.high >> count.low,
            self.high >> count.high,
        ])
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Facts {
    pub ty: Ty,
    pub signed: Interval,
    pub unsigned: Interval,
    /// The bits of the type that may be set.
    pub ones: i64,
}

impl Facts {
    /// Of other types nothing is ever known.
    pub fn describe(ty: Ty) -> bool {
        matches!(ty, Ty::I8 | Ty::I16 | Ty::I32)
    }

    pub fn any(ty: Ty) -> Facts {
        let bounds = if Facts::describe(ty) { ty } else { Ty::I64 };
        Facts { ty, signed: Interval::signed(bounds), unsigned: Interval::unsigned(bounds), ones: bounds.mask() as i64 }
    }

    pub fn exactly(ty: Ty, value: i64) -> Facts {
        let ones = ty.unsigned(value) as i64;
        Facts { ty, signed: Interval::new(value, value), unsigned: Interval::new(ones, ones), ones }
    }

    /// One of these numbers, wrapped to the type.
    pub fn within(ty: Ty, values: Interval) -> Facts {
        let (signed, unsigned) = (values.wrapped(Interval::signed(ty)), values.wrapped(Interval::unsigned(ty)));
        Facts { ty, signed, unsigned, ones: all_bits_up_to(unsigned.high) }
    }

    /// A value that wraps from one number of each interval.
    pub fn modular(ty: Ty, first: Interval, second: Interval) -> Facts {
        if first == second {
            Facts::within(ty, first)
        } else {
            Facts::within(ty, first).meet(Facts::within(ty, second))
        }
    }

    /// A value with as many low zeros as `number`.
    pub fn multiple_of(ty: Ty, number: i64) -> Facts {
        Facts::any(ty).with_zeros(number.trailing_zeros().into())
    }

    pub fn with_ones(self, ones: i64) -> Facts {
        if self.ones & !ones == 0 { self } else { Facts { ones: self.ones & ones, ..self }.consistent() }
    }

    /// With this many zeros at the low end.
    pub fn with_zeros(self, count: i64) -> Facts {
        self.with_ones(!low_bits(count))
    }

    pub fn zeros(self) -> i64 {
        self.ones.trailing_zeros().min(self.ty.bits()).into()
    }

    pub fn constant(self) -> Option<i64> {
        (self.signed.low == self.signed.high).then_some(self.signed.low)
    }

    /// Lets each of the three claims sharpen the others.
    fn consistent(self) -> Facts {
        let unsigned = self.unsigned.meet(Interval::new(0, self.ones));
        let signed = self.signed.meet(unsigned.wrapped(Interval::signed(self.ty)));
        let unsigned = unsigned.meet(signed.wrapped(Interval::unsigned(self.ty)));
        Facts { signed, unsigned, ones: self.ones & all_bits_up_to(unsigned.high), ..self }
    }

    /// Both hold.
    pub fn meet(self, other: Facts) -> Facts {
        if !Facts::describe(self.ty) {
            return self;
        }
        let (signed, unsigned) = (self.signed.meet(other.signed), self.unsigned.meet(other.unsigned));
        Facts { ty: self.ty, signed, unsigned, ones: self.ones & other.ones }.consistent()
    }

    /// One or the other holds.
    pub fn join(self, other: Facts) -> Facts {
        let (signed, unsigned) = (self.signed.join(other.signed), self.unsigned.join(other.unsigned));
        Facts { ty: self.ty, signed, unsigned, ones: self.ones | other.ones }
    }

    /// What holds once the value is found to stand in `relation` to `other`.
    pub fn given(self, relation: Relation, other: Facts) -> Facts {
        let (any, Facts { signed, unsigned, .. }) = (Facts::any(self.ty), other);
        let between = |low: i64, high: i64| {
            if low <= high { self.meet(Facts::within(self.ty, Interval::new(low, high))) } else { self }
        };
        match relation {
            _ if !Facts::describe(self.ty) => self,
            Relation::Eq => self.meet(other),
            Relation::Ne if other.constant().is_some() => {
                let (signed, unsigned) = (self.signed.trimmed(signed.low), self.unsigned.trimmed(unsigned.low));
                Facts { signed, unsigned, ..self }.consistent()
            }
            Relation::LtS => between(any.signed.low, signed.high - 1),
            Relation::LeS => between(any.signed.low, signed.high),
            Relation::GtS => between(signed.low + 1, any.signed.high),
            Relation::GeS => between(signed.low, any.signed.high),
            Relation::LtU => between(0, unsigned.high - 1),
            Relation::LeU => between(0, unsigned.high),
            Relation::GtU => between(unsigned.low + 1, any.unsigned.high),
            Relation::GeU => between(unsigned.low, any.unsigned.high),
            _ => self,
        }
    }
}

/// A `factor` of at most `largest`, and a `shift`, such that `x * factor >> width >> shift` is `x / divisor` for each
/// `x` up to `most`.
pub fn reciprocal(divisor: i64, most: i64, largest: i64, width: i64) -> Option<(i64, i64)> {
    (0..width).find_map(|shift| {
        let power = 1 << (width + shift);
        let factor = power / divisor + 1;
        (factor <= largest && (factor * divisor - power) * most < power).then_some((factor, shift))
    })
}
