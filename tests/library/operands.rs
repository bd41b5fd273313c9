//! Seeded operands that crowd the edges: short mantissas, runs of ones, ties, and the ends of each range.

use fastrand::Rng;

/// A number of at most `width` bits, often with long runs of equal bits.
pub fn pattern(rng: &mut Rng, width: u32) -> u64 {
    let mut run = || (u64::MAX >> rng.u32(0..64)) << rng.u32(0..width);
    let runs = run() ^ run();
    let bits = match rng.u32(0..6) {
        0 => runs,
        1 => runs ^ (1 << rng.u32(0..width)),
        2 => rng.u64(..) << rng.u32(0..width),
        3 => rng.u64(..) | runs,
        _ => rng.u64(..),
    };
    bits & (u64::MAX >> (64 - width))
}

/// An integer of any magnitude and either sign.
pub fn integer(rng: &mut Rng, width: u32) -> u64 {
    let magnitude = pattern(rng, width) >> if rng.bool() { rng.u32(0..width) } else { 0 };
    (if rng.u32(0..4) == 0 { magnitude.wrapping_neg() } else { magnitude }) & (u64::MAX >> (64 - width))
}

#[derive(Clone, Copy)]
pub struct Format {
    pub fraction_bits: u32,
    pub special: u64,
}

pub const F32: Format = Format { fraction_bits: 23, special: 255 };
pub const F64: Format = Format { fraction_bits: 52, special: 2047 };

impl Format {
    pub fn sign(self) -> u64 {
        (self.special + 1) << self.fraction_bits
    }

    pub fn is_nan(self, bits: u64) -> bool {
        bits & !self.sign() > self.special << self.fraction_bits
    }

    pub fn any(self, rng: &mut Rng) -> u64 {
        let bias = self.special / 2;
        let exponent = match rng.u32(0..12) {
            0 => rng.u64(0..3),
            1 => self.special - rng.u64(0..4),
            2 | 3 => rng.u64(0..=self.special),
            4..=6 => rng.u64(bias - 66..bias + 66),
            _ => rng.u64(bias - 4..bias + 9),
        };
        let fraction = if rng.u32(0..8) == 0 { 0 } else { pattern(rng, self.fraction_bits) };
        (rng.u64(0..2) * self.sign()) | (exponent << self.fraction_bits) | fraction
    }

    /// The second is often close to the first, so that a difference cancels.
    pub fn pair(self, rng: &mut Rng) -> (u64, u64) {
        let first = self.any(rng);
        let step = pattern(rng, self.fraction_bits + 6) >> rng.u32(0..self.fraction_bits + 7);
        let near = first.wrapping_add(step) % self.sign() + rng.u64(0..2) * self.sign();
        let second = if rng.u32(0..3) == 0 { near } else { self.any(rng) };
        if rng.bool() { (first, second) } else { (second, first) }
    }
}
