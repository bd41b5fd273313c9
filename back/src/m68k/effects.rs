//! What an instruction reads and writes, down to the bytes of a data register and the groups of flags.

use super::operands::{is_address, is_memory, members, registers_of};
use cc68k_asm::{Condition, Instruction, Op, Operand, Reg, Size};
use std::ops::{BitAnd, BitOr, BitOrAssign, Sub};

/// A set of the machine's parts. Bits 0 to 15 are the address registers and the data registers' low bytes, 16 to 23
/// the data registers' second bytes, and 24 to 31 their upper words.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Live(u64);

impl Live {
    pub const NOTHING: Live = Live(0);
    pub const EVERYTHING: Live = Live(!0);
    const SIGN_AND_ZERO: Live = Live(1 << 32);
    const CARRY_AND_OVERFLOW: Live = Live(1 << 33);
    const EXTEND: Live = Live(1 << 34);
    const CONDITIONS: Live = Live(3 << 32);
    pub const FLAGS: Live = Live(7 << 32);

    pub fn part(register: Reg, size: Size) -> Live {
        let lanes: u64 = if register.is_address() { 1 } else { [0x1, 0x1_0001, 0x101_0001][size as usize] };
        Live(lanes << register.0)
    }

    pub fn whole(registers: u16) -> Live {
        Live(u64::from(registers) | (u64::from(registers & 0xff) * 0x101_0000))
    }

    /// The parts of a data register that are zero when it holds the value.
    pub fn zero_parts(register: Reg, value: i32) -> Live {
        let lanes = [(0xff, 0), (0xff00, 16), (!0xffff, 24)].into_iter().filter(|(bits, _)| value & bits == 0);
        Live(lanes.map(|(_, lane)| 1 << (lane + register.0)).sum())
    }

    /// The registers that have some part in the set.
    pub fn registers(self) -> u16 {
        self.0 as u16 | (self.0 >> 16 | self.0 >> 24) as u16 & 0xff
    }

    pub fn meets(self, other: Live) -> bool {
        self.0 & other.0 != 0
    }

    pub fn needs(self, operand: Operand) -> bool {
        registers_of(operand).into_iter().flatten().any(|register| self.meets(Live::part(register, Size::Long)))
    }

    pub fn needs_upper_word(self, operand: Operand) -> bool {
        matches!(operand, Operand::Reg(it) if self.meets(Live::part(it, Size::Long) - Live::part(it, Size::Word)))
    }

    pub fn needs_flags(self) -> bool {
        self.meets(Live::FLAGS)
    }

    pub fn needs_carry_or_overflow(self) -> bool {
        self.meets(Live::CARRY_AND_OVERFLOW)
    }
}

impl BitOr for Live {
    type Output = Live;

    fn bitor(self, other: Live) -> Live {
        Live(self.0 | other.0)
    }
}

impl BitAnd for Live {
    type Output = Live;

    fn bitand(self, other: Live) -> Live {
        Live(self.0 & other.0)
    }
}

impl BitOrAssign for Live {
    fn bitor_assign(&mut self, other: Live) {
        self.0 |= other.0;
    }
}

impl Sub for Live {
    type Output = Live;

    fn sub(self, other: Live) -> Live {
        Live(self.0 & !other.0)
    }
}

/// A part that may keep its value counts as both read and written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Effects {
    pub reads: Live,
    pub writes: Live,
    pub loads: bool,
    pub stores: bool,
    /// It does something that these fields do not tell, such as a jump or a trap.
    pub acts: bool,
}

fn flags_for(condition: Condition) -> Live {
    match condition {
        Condition::True | Condition::False => Live::NOTHING,
        Condition::Eq | Condition::Ne | Condition::Pl | Condition::Mi => Live::SIGN_AND_ZERO,
        _ => Live::CONDITIONS,
    }
}

impl Effects {
    pub fn of(instruction: &Instruction) -> Effects {
        use Op::*;
        let Instruction { op, source, destination, .. } = *instruction;
        let size = instruction.size.unwrap_or(if matches!(op, Scc(_)) { Size::Byte } else { Size::Long });
        let mut effects = Effects::default();
        let this = &mut effects;
        let flags = match op {
            Move | Moveq | Clr => this.read(source, size).write(destination, size).sets(Live::CONDITIONS),
            Lea => this.address(source).write(destination, size).sets(Live::NOTHING),
            Pea => this.address(destination).write(Operand::PreDecrement(Reg::SP), size).sets(Live::NOTHING),
            Cmp | Cmpm | Tst => this.read(source, size).read(destination, size).sets(Live::CONDITIONS),
            And | Or | Eor | Not | Swap => this.read(source, size).change(destination, size).sets(Live::CONDITIONS),
            Add | Addq | Sub | Subq | Neg => this.read(source, size).change(destination, size).sets(Live::FLAGS),
            Addx | Subx | Negx | Roxl | Roxr => {
                this.read(source, size).change(destination, size).asks(Live::EXTEND).sets(Live::FLAGS)
            }
            Lsl | Lsr | Asl | Asr => this.read(source, Size::Byte).change(destination, size).sets(Live::FLAGS),
            Rol | Ror => this.read(source, Size::Byte).change(destination, size).sets(Live::CONDITIONS),
            Muls | Mulu => {
                this.read(source, size).read(destination, size).write(destination, Size::Long).sets(Live::CONDITIONS)
            }
            Divs | Divu => this.read(source, size).change(destination, Size::Long).sets(Live::CONDITIONS),
            Divsl | Divul if let Operand::Pair(remainder, quotient) = destination => this
                .read(source, size)
                .change(quotient.into(), size)
                .write(remainder.into(), size)
                .sets(Live::CONDITIONS),
            Btst => this.read(source, Size::Byte).read(destination, bits_reached(source)).sets(Live::SIGN_AND_ZERO),
            Bset | Bclr | Bchg => this.read(source, Size::Byte).change(destination, size).sets(Live::SIGN_AND_ZERO),
            Exg => this.change(source, size).change(destination, size).sets(Live::NOTHING),
            Movem => this.read(source, size).write(destination, Size::Long).sets(Live::NOTHING),
            Scc(condition) => this.asks(flags_for(condition)).write(destination, size).sets(Live::NOTHING),
            Ext | Extb => {
                let narrow = if op == Ext && size == Size::Long { Size::Word } else { Size::Byte };
                this.read(destination, narrow).write(destination, size);
                this.writes = this.writes - this.reads;
                Live::CONDITIONS
            }
            Bra => this.acting().sets(Live::NOTHING),
            Bcc(condition) => this.acting().asks(flags_for(condition)).sets(Live::NOTHING),
            Dbcc(condition) => this.acting().asks(flags_for(condition)).change(source, Size::Word).sets(Live::NOTHING),
            Jmp | Jsr | Bsr => this.acting().address(destination).sets(Live::NOTHING),
            Rts | Rte => this.acting().sets(Live::NOTHING),
            Link | Unlk => this.acting().change(Reg::A6.into(), size).change(Reg::SP.into(), size).sets(Live::NOTHING),
            Tas => this.change(destination, Size::Byte).sets(Live::CONDITIONS),
            _ => this
                .acting()
                .asks(Live::EVERYTHING)
                .change(source, Size::Long)
                .change(destination, Size::Long)
                .sets(Live::FLAGS),
        };
        if !is_address(destination) || op == Cmp {
            effects.writes |= flags;
        }
        effects
    }

    /// The stack pointer is always live: a call or an interrupt overwrites what lies below it.
    pub fn live_before(self, after: Live) -> Live {
        (after - self.writes) | self.reads | Live::part(Reg::SP, Size::Long)
    }

    pub fn is_needless(self, live: Live, is_volatile: bool) -> bool {
        let is_seen = self.acts || self.stores || self.loads && is_volatile;
        !is_seen && !self.writes.meets(live | Live::part(Reg::SP, Size::Long))
    }

    fn sets(&self, flags: Live) -> Live {
        flags
    }

    fn acting(&mut self) -> &mut Self {
        self.acts = true;
        self
    }

    fn asks(&mut self, parts: Live) -> &mut Self {
        self.reads |= parts;
        self
    }

    fn address(&mut self, operand: Operand) -> &mut Self {
        match operand {
            Operand::PostIncrement(base) | Operand::PreDecrement(base) => self.change(base.into(), Size::Long),
            Operand::Indirect(base) | Operand::Displaced(_, base) => self.asks(Live::part(base, Size::Long)),
            Operand::Indexed { base, index, .. } => {
                self.asks(Live::part(base, Size::Long) | Live::part(index.register, index.size))
            }
            Operand::PcIndexed { index, .. } => self.asks(Live::part(index.register, index.size)),
            _ => self,
        }
    }

    fn read(&mut self, operand: Operand, size: Size) -> &mut Self {
        self.loads |= is_memory(operand);
        self.reads |= parts(operand, size);
        self.address(operand)
    }

    fn write(&mut self, operand: Operand, size: Size) -> &mut Self {
        self.stores |= is_memory(operand);
        self.writes |= parts(operand, size);
        self.address(operand)
    }

    fn change(&mut self, operand: Operand, size: Size) -> &mut Self {
        self.read(operand, size).write(operand, size)
    }
}

fn parts(operand: Operand, size: Size) -> Live {
    match operand {
        Operand::Reg(register) => Live::part(register, size),
        Operand::RegList(set) => members(set).fold(Live::NOTHING, |all, register| all | Live::part(register, size)),
        _ => Live::NOTHING,
    }
}

fn bits_reached(number: Operand) -> Size {
    match number.value().and_then(|value| value.constant()) {
        Some(0..8) => Size::Byte,
        Some(8..16) => Size::Word,
        _ => Size::Long,
    }
}
