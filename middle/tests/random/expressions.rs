//! Random expressions. They draw on few constants and repeat their own subtrees, so that the rules' patterns come up.

use crate::programs::Generator;
use cc68k_middle::tree::BinaryOp::{self, *};
use cc68k_middle::tree::{Conversion, Exp, ExpKind, ExpNode, Relation, Ty, UnaryOp};
use fastrand::Rng;

pub const INTEGERS: [Ty; 9] = [Ty::I8, Ty::I8, Ty::I16, Ty::I16, Ty::I32, Ty::I32, Ty::I32, Ty::I32, Ty::I64];

pub fn edge_value(rng: &mut Rng, ty: Ty) -> i64 {
    let power =
        1_i64.wrapping_shl(if rng.bool() { rng.u32(..ty.bits()) } else { [7, 8, 15, 16, 31, 32][rng.usize(..6)] });
    ty.wrap(match rng.u8(..10) {
        0..=2 => rng.i64(-1..=2),
        3 | 4 => rng.i64(-10..=40),
        5 | 6 => power.wrapping_add(rng.i64(-1..=1)),
        7 => power.wrapping_neg().wrapping_add(rng.i64(-1..=1)),
        _ => rng.i64(..) >> rng.u32(..64),
    })
}

impl<'a> Generator<'a> {
    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }

    pub fn node(&self, ty: Ty, kind: ExpKind<'a>) -> Exp<'a> {
        let node = ExpNode::new(ty, kind);
        if self.folds { self.trees.folded(node) } else { self.trees.node(node) }
    }

    pub fn constant(&self, ty: Ty, value: i64) -> Exp<'a> {
        self.node(ty, ExpKind::Const(ty.wrap(value)))
    }

    pub fn binary(&self, op: BinaryOp, a: Exp<'a>, b: Exp<'a>) -> Exp<'a> {
        self.node(a.ty, ExpKind::Binary(op, a, b))
    }

    pub fn with(&self, op: BinaryOp, a: Exp<'a>, b: i64) -> Exp<'a> {
        self.binary(op, a, self.constant(a.ty, b))
    }

    pub fn resized(&self, e: Exp<'a>, ty: Ty, is_signed: bool) -> Exp<'a> {
        let extension = if is_signed { Conversion::SignExtend } else { Conversion::ZeroExtend };
        let how = if ty.bits() < e.ty.bits() { Conversion::Truncate } else { extension };
        if e.ty == ty { e } else { self.node(ty, ExpKind::Convert(how, e)) }
    }

    pub fn integer(&mut self, ty: Ty, depth: u32) -> Exp<'a> {
        let e = match self.rng.u8(if depth == 0 { 0..4 } else { 0..26 }) {
            0 => self.some_constant(ty),
            1 if !self.recent.is_empty() => {
                let earlier = self.recent[self.recent.len() - 1 - self.rng.usize(..self.recent.len().min(4))];
                return self.resized(earlier, ty, true);
            }
            1..=3 => self.variable(ty),
            4..=7 => {
                let (from, is_signed) = (self.pick(&INTEGERS), self.rng.bool());
                let operand = self.integer(from, depth - 1);
                self.resized(operand, ty, is_signed)
            }
            8..=14 => {
                let (op, a) = (self.pick(&[Add, Add, Sub, Sub, Mul, And, And, Or, Xor]), self.integer(ty, depth - 1));
                let b = self.operand(ty, depth);
                if self.rng.u8(..4) == 0 { self.binary(op, b, a) } else { self.binary(op, a, b) }
            }
            15..=17 => self.shift(ty, depth),
            18 | 19 => self.division(ty, depth),
            20 => self.test(ty, depth),
            21 => {
                let op = self.pick(&[
                    UnaryOp::Neg,
                    UnaryOp::Neg,
                    UnaryOp::Not,
                    UnaryOp::Not,
                    UnaryOp::Unlikely,
                    UnaryOp::CountOnes,
                    UnaryOp::LeadingZeros,
                ]);
                let x = self.integer(ty, depth - 1);
                self.node(ty, ExpKind::Unary(op, if op == UnaryOp::LeadingZeros { self.with(Or, x, 1) } else { x }))
            }
            22 => {
                let kind = ExpKind::Select(self.test(Ty::I32, depth), self.operand(ty, depth), self.operand(ty, depth));
                self.node(ty, kind)
            }
            23 if self.rng.u8(..4) == 0 => {
                let from = self.pick(&[Ty::F32, Ty::F64]);
                let value = self.floating(from, depth - 1);
                self.resized(self.node(Ty::I64, ExpKind::Convert(Conversion::FloatToSigned, value)), ty, true)
            }
            _ => self.element(ty, depth),
        };
        self.recent.push(e);
        e
    }

    fn some_constant(&mut self, ty: Ty) -> Exp<'a> {
        let value = edge_value(&mut self.rng, ty);
        self.constant(ty, value)
    }

    fn operand(&mut self, ty: Ty, depth: u32) -> Exp<'a> {
        if self.rng.bool() { self.some_constant(ty) } else { self.integer(ty, depth.saturating_sub(1)) }
    }

    fn shift(&mut self, ty: Ty, depth: u32) -> Exp<'a> {
        let (op, x, width) = (self.pick(&[Shl, ShrS, ShrU]), self.integer(ty, depth - 1), i64::from(ty.bits()));
        let count = match self.rng.u8(..4) {
            0 => {
                let (count, mask) = (self.integer(Ty::I32, depth - 1), self.pick(&[3, 7, width - 1]));
                self.with(And, count, mask)
            }
            _ => {
                let count = self.pick(&[1, 2, 3, 4, 8, 15, 16, 24, 31, 40]);
                self.constant(Ty::I32, count % width)
            }
        };
        let other_way = self.with(And, self.binary(Sub, self.constant(Ty::I32, width), count), width - 1);
        match self.rng.u8(..6) {
            0 => self.binary(Or, self.binary(Shl, x, count), self.binary(ShrU, x, other_way)),
            1 => self.binary(op, self.binary(if op == Shl { ShrU } else { Shl }, x, count), count),
            _ => self.binary(op, x, count),
        }
    }

    fn division(&mut self, ty: Ty, depth: u32) -> Exp<'a> {
        let (op, a) = (self.pick(&[DivS, DivU, RemS, RemU]), self.integer(ty, depth - 1));
        match self.rng.u8(..8) {
            0 => {
                let (size, small) = (self.rng.i64(1..50), self.with(ShrS, a, 6));
                self.with(DivExact, self.with(Mul, small, size), size)
            }
            1..=4 => {
                let divisor = self.pick(&[2, 3, 4, 5, 7, 10, 12, 16, 100, 255, 256, 1000, 32767, 32768, 65535, -2, -3]);
                self.with(op, a, if ty.wrap(divisor) == 0 { 9 } else { divisor })
            }
            _ => {
                let b = self.integer(ty, depth - 1);
                self.binary(op, a, self.with(Or, b, 1))
            }
        }
    }

    pub fn test(&mut self, ty: Ty, depth: u32) -> Exp<'a> {
        let below = depth.saturating_sub(1);
        let kind = match self.rng.u8(if depth == 0 { 3..16 } else { 0..16 }) {
            0 => ExpKind::AndAlso(self.test(Ty::I32, below), self.test(Ty::I32, below)),
            1 => ExpKind::OrElse(self.test(Ty::I32, below), self.integer(Ty::I32, below)),
            2 => {
                let operands = self.pick(&[Ty::F32, Ty::F64]);
                ExpKind::Compare(
                    self.pick(&Relation::ALL[10..]),
                    self.floating(operands, below),
                    self.floating(operands, below),
                )
            }
            _ => {
                let operands = self.pick(&INTEGERS);
                ExpKind::Compare(
                    self.pick(&Relation::ALL[..10]),
                    self.integer(operands, below),
                    self.operand(operands, depth),
                )
            }
        };
        self.node(ty, kind)
    }

    fn floating(&mut self, ty: Ty, depth: u32) -> Exp<'a> {
        let kind = match self.rng.u8(if depth == 0 { 0..3 } else { 0..8 }) {
            0 => {
                let value: f64 = self.pick(&[1.0, 2.0, 0.5, -4.0, 0.1, 3.0]);
                ExpKind::Const(if ty == Ty::F32 {
                    ((value as f32).to_bits() as i32).into()
                } else {
                    value.to_bits() as i64
                })
            }
            1 | 2 => {
                let (how, from) =
                    (self.pick(&[Conversion::SignedToFloat, Conversion::UnsignedToFloat]), self.pick(&INTEGERS));
                ExpKind::Convert(how, self.integer(from, depth))
            }
            3 | 4 => ExpKind::Convert(
                Conversion::FloatToFloat,
                self.floating(if ty == Ty::F32 { Ty::F64 } else { Ty::F32 }, depth - 1),
            ),
            5 => ExpKind::Unary(self.pick(&[UnaryOp::FloatNeg, UnaryOp::FloatAbs]), self.floating(ty, depth - 1)),
            _ => ExpKind::Binary(
                self.pick(&[FloatAdd, FloatSub, FloatMul, FloatDiv]),
                self.floating(ty, depth - 1),
                self.floating(ty, 0),
            ),
        };
        self.node(ty, kind)
    }
}
