//! The instruction table: for each instruction of the 68000, its encoding and its cycles.
//! Costs, validity and the assembler's bytes all come from here. Opcodes are in octal, which follows their fields.

use crate::field::Field;
use crate::instruction::{Condition, Instruction, Op};
use crate::mode::*;
use crate::operand::Operand::{Absolute, Ccr, Displaced, Immediate, PostIncrement, PreDecrement, Sr, Usp};
use crate::operand::Size::{Byte, Long, Word};
use crate::operand::{Operand, Reg, Size, Value};

const LEA: Timing = [0, 0, 4, 0, 0, 8, 12, 8, 12, 8, 12, 0];
const JMP: Timing = [0, 0, 8, 0, 0, 10, 14, 10, 12, 10, 14, 0];
const MOVEM: Timing = [0, 0, 8, 8, 8, 12, 14, 12, 16, 12, 14, 0];

// What is assumed where the time depends on a value in a register.
const TYPICAL_SHIFT: u32 = 8;
const TYPICAL_MULTIPLIER_STEPS: u32 = 8;
const TYPICAL_DIVU: u32 = 130;
const TYPICAL_DIVS: u32 = 146;

/// One row of the table, with the registers filled in.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    pub opcode: u16,
    pub cycles: u32,
    pub source: Extension,
    pub destination: Extension,
}

impl Instruction {
    /// Whether the instruction exists, if only on the 68020, and every number in it fits.
    pub fn is_valid(&self) -> bool {
        self.form().is_some()
    }

    /// The time on a 68000 without wait states, or 0 if the instruction is invalid.
    /// A branch counts as taken, and a time that depends on a register's value is a typical one.
    pub fn cycles(&self) -> u32 {
        self.form().map_or(0, |form| form.cycles)
    }

    /// The length, or 0 if the instruction is invalid. A branch without a size counts as short.
    pub fn bytes(&self) -> u32 {
        self.form().map_or(0, |form| 2 + form.source.bytes() + form.destination.bytes())
    }

    /// Both costs at once, or `None` if the instruction is invalid.
    pub fn cycles_and_bytes(&self) -> Option<(u32, u32)> {
        self.form().map(|form| (form.cycles, 2 + form.source.bytes() + form.destination.bytes()))
    }

    pub(crate) fn form(&self) -> Option<Form> {
        match (&self.source, &self.destination) {
            (Operand::None, Operand::None) => self.without_operands(),
            (Operand::None, operand) => self.with_one_operand(operand),
            _ => self.with_two_operands(),
        }
        .or_else(|| self.added_form())
    }

    fn without_operands(&self) -> Option<Form> {
        self.no_size()?;
        match self.op {
            Op::Illegal => form(0o045374, 34),
            Op::Reset => form(0o047160, 132),
            Op::Nop => form(0o047161, 4),
            Op::Rte => form(0o047163, 20),
            Op::Rts => form(0o047165, 16),
            Op::Trapv => form(0o047166, 4),
            Op::Rtr => form(0o047167, 20),
            _ => None,
        }
    }

    fn with_one_operand(&self, operand: &Operand) -> Option<Form> {
        let size = self.size.unwrap_or(Word);
        let sized = |opcode: u16| {
            let long = long_extra(size);
            modify(opcode | size_bits(size), operand, size, 4 + long / 2, 8 + long)
        };
        let control = |opcode: u16, timing, extra: u32| {
            let address = Address::new(operand, Long, CONTROL)?;
            writing(opcode, address.timed(timing) + extra, address)
        };
        match self.op {
            Op::Negx => sized(0o040000),
            Op::Clr => sized(0o041000),
            Op::Neg => sized(0o042000),
            Op::Not => sized(0o043000),
            Op::Tst => modify(0o045000 | size_bits(size), operand, size, 4, 4),
            Op::Nbcd => modify(0o044000, operand, self.only(Byte)?, 6, 8),
            Op::Tas => modify(0o045300, operand, self.only(Byte)?, 4, 10),
            Op::Scc(condition) => {
                let register_cycles = if condition == Condition::False { 4 } else { 6 };
                modify(0o050300 | (condition as u16) << 8, operand, self.only(Byte)?, register_cycles, 8)
            }
            Op::Swap if size != Byte => form(0o044100 | data(operand)?, 4),
            Op::Ext if size != Byte => form(0o044100 + size_bits(size) + data(operand)?, 4),
            Op::Unlk => self.no_size().and(form(0o047130 | address(operand)?, 12)),
            Op::Pea => self.only(Long).and(control(0o044100, &LEA, 8)),
            Op::Jsr => self.no_size().and(control(0o047200, &JMP, 8)),
            Op::Jmp => self.no_size().and(control(0o047300, &JMP, 0)),
            Op::Trap => self.no_size().and(form(0o047100, 34)?.to(inline(Field::Vector, operand)?)),
            Op::Stop => self.no_size().and(form(0o047162, 4)?.to(immediate(operand, Word)?)),
            Op::Bra => self.branch(0o060000, 10),
            Op::Bsr => self.branch(0o060400, 18),
            Op::Bcc(condition) if condition != Condition::False => self.branch(0o060000 | (condition as u16) << 8, 10),
            op => {
                let (kind, left) = shift_kind(op)?;
                let address = Address::new(operand, self.only(Word)?, MEMORY_ALTERABLE)?;
                writing(0o160300 | kind << 9 | left << 8, 8 + address.cycles, address)
            }
        }
    }

    fn with_two_operands(&self) -> Option<Form> {
        let Instruction { source, destination, .. } = self;
        let size = self.size.unwrap_or(Word);
        match self.op {
            Op::Move => self.special_move().or_else(|| self.quick_move(size)).or_else(|| self.plain_move(size)),
            Op::Movea => address(destination).and(self.plain_move(size)),
            Op::Moveq => self.quick_move(self.only(Long)?),
            Op::Movem => self.multiple_move(size),
            Op::Movep => self.peripheral_move(size),
            Op::Add => self.quick(0o050000, size).or_else(|| self.arithmetic(0o150000, 0o003000, size)),
            Op::Sub => self.quick(0o050400, size).or_else(|| self.arithmetic(0o110000, 0o002000, size)),
            Op::Addq => self.quick(0o050000, size),
            Op::Subq => self.quick(0o050400, size),
            Op::Adda => self.on_address_register(0o150000, size),
            Op::Suba => self.on_address_register(0o110000, size),
            Op::Addi => self.with_immediate(0o003000, size),
            Op::Subi => self.with_immediate(0o002000, size),
            Op::Addx => self.extended(0o150400 | size_bits(size), size, 4 + long_extra(size)),
            Op::Subx => self.extended(0o110400 | size_bits(size), size, 4 + long_extra(size)),
            Op::Abcd => self.extended(0o140400, self.only(Byte)?, 6),
            Op::Sbcd => self.extended(0o100400, self.only(Byte)?, 6),
            Op::And => self.logical_immediate(0o001000, size).or_else(|| self.either_way(0o140000, size, DATA)),
            Op::Or => self.logical_immediate(0, size).or_else(|| self.either_way(0o100000, size, DATA)),
            Op::Eor => self.logical_immediate(0o005000, size).or_else(|| self.with_data_register(0o130000, size)),
            Op::Andi => self.logical_immediate(0o001000, size),
            Op::Ori => self.logical_immediate(0, size),
            Op::Eori => self.logical_immediate(0o005000, size),
            Op::Cmp => (self.compare_immediate(size).or_else(|| self.compare_register(size)))
                .or_else(|| self.compare_memory(size)),
            Op::Cmpa => address(destination).and(self.compare_register(size)),
            Op::Cmpi => self.compare_immediate(size),
            Op::Cmpm => self.compare_memory(size),
            Op::Mulu => self.word_operation(0o140300, multiply_cycles(source, |bits| bits)),
            Op::Muls => self.word_operation(0o140700, multiply_cycles(source, |bits| bits ^ bits << 1)),
            Op::Divu => self.word_operation(0o100300, TYPICAL_DIVU),
            Op::Divs => self.word_operation(0o100700, TYPICAL_DIVS),
            Op::Chk => self.word_operation(0o040600, 10),
            Op::Btst => self.bit(0o000, 6, 4, DATA),
            Op::Bchg => self.bit(0o100, 8, 8, DATA_ALTERABLE),
            Op::Bclr => self.bit(0o200, 10, 8, DATA_ALTERABLE),
            Op::Bset => self.bit(0o300, 8, 8, DATA_ALTERABLE),
            Op::Lea => {
                let from = Address::new(source, self.only(Long)?, CONTROL)?;
                reading(0o040700 | address(destination)? << 9, from.timed(&LEA), from)
            }
            Op::Exg => self.only(Long).and(self.exchange()),
            Op::Link => {
                let Immediate(frame) = *destination else { return None };
                form(0o047120 | address(source)?, 16)?.to(words(0, Field::Signed(self.only(Word)?), frame)?)
            }
            Op::Dbcc(condition) if matches!(destination, Absolute(_)) => {
                let distance = self.only(Word).map(|_| Extension::plain(Field::WordBranch))?;
                form(0o050310 | (condition as u16) << 8 | data(source)?, 10)?.to(distance)
            }
            op => self.shift(shift_kind(op)?, size),
        }
    }

    fn only(&self, size: Size) -> Option<Size> {
        self.size.is_none_or(|given| given == size).then_some(size)
    }

    fn no_size(&self) -> Option<()> {
        self.size.is_none().then_some(())
    }

    fn branch(&self, opcode: u16, cycles: u32) -> Option<Form> {
        let Absolute(_) = self.destination else { return None };
        form(opcode, cycles)?.to(match self.size {
            None | Some(Byte) => Extension::Inline(Field::ShortBranch),
            Some(Word) => Extension::plain(Field::WordBranch),
            Some(Long) => return None,
        })
    }

    fn plain_move(&self, size: Size) -> Option<Form> {
        let from = Address::new(&self.source, size, ALL)?;
        let to = Address::new(&self.destination, size, ALTERABLE)?;
        let opcode = [0o010000, 0o030000, 0o020000][size as usize] | (to.bits & 7) << 9 | (to.bits & 0o70) << 3;
        // The destination's decrement overlaps with the read.
        let overlap = if to.is(PRE_DECREMENT) { 2 } else { 0 };
        reading(opcode, 4 + from.cycles + to.cycles - overlap, from)?.to(to.extension)
    }

    fn quick_move(&self, size: Size) -> Option<Form> {
        let value = inline(Field::Signed(Byte), &self.source).filter(|_| size == Long)?;
        form(0o070000 | data(&self.destination)? << 9, 4)?.from(value)
    }

    fn special_move(&self) -> Option<Form> {
        let to_status = |opcode| {
            let from = Address::new(&self.source, self.only(Word)?, DATA)?;
            reading(opcode, 12 + from.cycles, from)
        };
        match (&self.source, &self.destination) {
            (Sr, destination) => modify(0o040300, destination, self.only(Word)?, 6, 8),
            (_, Ccr) => to_status(0o042300),
            (_, Sr) => to_status(0o043300),
            (register, Usp) => self.only(Long).and(form(0o047140 | address(register)?, 4)),
            (Usp, register) => self.only(Long).and(form(0o047150 | address(register)?, 4)),
            _ => None,
        }
    }

    fn multiple_move(&self, size: Size) -> Option<Form> {
        let (opcode, mask, memory, modes, setup) = match (&self.source, &self.destination) {
            (&Operand::RegList(mask), memory) => (0o044200, mask, memory, CONTROL & ALTERABLE | PRE_DECREMENT, 0),
            (memory, &Operand::RegList(mask)) => (0o046200, mask, memory, CONTROL | POST_INCREMENT, 4),
            _ => return None,
        };
        let memory = Address::new(memory, size, modes).filter(|_| size != Byte)?;
        let opcode = opcode | u16::from(size == Long) << 6;
        let cycles = setup + memory.timed(&MOVEM) + mask.count_ones() * 2 * size.bytes();
        let mask = Extension::Mask(if memory.is(PRE_DECREMENT) { mask.reverse_bits() } else { mask });
        match self.source {
            Operand::RegList(_) => writing(opcode, cycles, memory)?.from(mask),
            _ => reading(opcode, cycles, memory)?.to(mask),
        }
    }

    fn peripheral_move(&self, size: Size) -> Option<Form> {
        let transfer = |opcode: u16, register, memory: &Operand| {
            let Displaced(offset, base) = *memory else { return None };
            let displacement = words(0, Field::Signed(Word), offset.into())?;
            let opcode = opcode | data(register)? << 9 | u16::from(size == Long) << 6 | address(&base.into())?;
            Some((form(opcode, 8 + 4 * size.bytes()).filter(|_| size != Byte)?, displacement))
        };
        match transfer(0o000610, &self.source, &self.destination) {
            Some((store, displacement)) => store.to(displacement),
            None => transfer(0o000410, &self.destination, &self.source).and_then(|(load, from)| load.from(from)),
        }
    }

    fn quick(&self, opcode: u16, size: Size) -> Option<Form> {
        let amount = inline(Field::Quick, &self.source)?;
        let to = Address::new(&self.destination, size, ALTERABLE)?;
        let cycles = match to {
            _ if to.is(ADDRESS_REGISTER) => 8,
            _ if to.is(DATA_REGISTER) => 4 + long_extra(size),
            _ => 8 + long_extra(size) + to.cycles,
        };
        writing(opcode | size_bits(size), cycles, to)?.from(amount)
    }

    fn arithmetic(&self, opcode: u16, immediate_opcode: u16, size: Size) -> Option<Form> {
        (self.on_address_register(opcode, size).or_else(|| self.with_immediate(immediate_opcode, size)))
            .or_else(|| self.either_way(opcode, size, ALL))
    }

    fn on_address_register(&self, opcode: u16, size: Size) -> Option<Form> {
        let opcode = opcode | address(&self.destination)? << 9 | address_size_bits(size)?;
        let from = Address::new(&self.source, size, ALL)?;
        reading(opcode, if size == Long { long_sum_cycles(from) } else { 8 + from.cycles }, from)
    }

    /// The two forms `<ea>,Dn` and `Dn,<ea>`.
    fn either_way(&self, opcode: u16, size: Size, sources: Modes) -> Option<Form> {
        let Some(register) = data(&self.destination) else { return self.with_data_register(opcode, size) };
        let from = Address::new(&self.source, size, sources)?;
        let cycles = if size == Long { long_sum_cycles(from) } else { 4 + from.cycles };
        reading(opcode | register << 9 | size_bits(size), cycles, from)
    }

    fn with_data_register(&self, opcode: u16, size: Size) -> Option<Form> {
        let opcode = opcode | 0o400 | data(&self.source)? << 9 | size_bits(size);
        modify(opcode, &self.destination, size, 4 + long_extra(size), 8 + long_extra(size))
    }

    fn with_immediate(&self, opcode: u16, size: Size) -> Option<Form> {
        let value = immediate(&self.source, size)?;
        let long = 2 * long_extra(size);
        modify(opcode | size_bits(size), &self.destination, size, 8 + long, 12 + long)?.from(value)
    }

    fn logical_immediate(&self, opcode: u16, size: Size) -> Option<Form> {
        match self.destination {
            Ccr => form(opcode | 0o074, 20)?.from(immediate(&self.source, self.only(Byte)?)?),
            Sr => form(opcode | 0o174, 20)?.from(immediate(&self.source, self.only(Word)?)?),
            _ => self.with_immediate(opcode, size),
        }
    }

    /// The operations that take the X flag in: `Dn,Dn` or `-(An),-(An)`.
    fn extended(&self, opcode: u16, size: Size, register_cycles: u32) -> Option<Form> {
        match (self.source, self.destination) {
            (PreDecrement(from), PreDecrement(to)) => {
                form(opcode | 0o010 | address_pair(from, to)?, 18 + 3 * long_extra(size))
            }
            (from, to) => form(opcode | data(&to)? << 9 | data(&from)?, register_cycles),
        }
    }

    fn compare_register(&self, size: Size) -> Option<Form> {
        let Operand::Reg(register) = self.destination else { return None };
        let from = Address::new(&self.source, size, ALL)?;
        let bits = if register.is_data() { size_bits(size) } else { address_size_bits(size)? };
        let cycles = if register.is_data() && size != Long { 4 } else { 6 };
        reading(0o130000 | register.number() << 9 | bits, cycles + from.cycles, from)
    }

    fn compare_immediate(&self, size: Size) -> Option<Form> {
        let value = immediate(&self.source, size)?;
        let long = long_extra(size);
        modify(0o006000 | size_bits(size), &self.destination, size, 8 + long + long / 2, 8 + long)?.from(value)
    }

    fn compare_memory(&self, size: Size) -> Option<Form> {
        let (PostIncrement(from), PostIncrement(to)) = (self.source, self.destination) else { return None };
        form(0o130410 | size_bits(size) | address_pair(from, to)?, 12 + 2 * long_extra(size))
    }

    fn word_operation(&self, opcode: u16, cycles: u32) -> Option<Form> {
        let from = Address::new(&self.source, self.only(Word)?, DATA)?;
        reading(opcode | data(&self.destination)? << 9, cycles + from.cycles, from)
    }

    fn bit(&self, opcode: u16, register_cycles: u32, memory_cycles: u32, modes: Modes) -> Option<Form> {
        let in_register = data(&self.destination).is_some();
        let size = self.only(if in_register { Long } else { Byte })?;
        let to = Address::new(&self.destination, size, modes)?;
        let cycles = to.cycles + if to.is(DATA_REGISTER | IMMEDIATE) { register_cycles } else { memory_cycles };
        match data(&self.source) {
            Some(register) => writing(opcode | 0o400 | register << 9, cycles, to),
            None if to.is(IMMEDIATE) => None,
            None => writing(opcode | 0o004000, cycles + 4, to)?.from(immediate(&self.source, Byte)?),
        }
    }

    fn exchange(&self) -> Option<Form> {
        let (Operand::Reg(first), Operand::Reg(second)) = (self.source, self.destination) else { return None };
        let (bits, high, low) = match (first.is_data(), second.is_data()) {
            (true, true) => (0o500, first, second),
            (false, false) => (0o510, first, second),
            (true, false) => (0o610, first, second),
            (false, true) => (0o610, second, first),
        };
        form(0o140000 | bits | high.number() << 9 | low.number(), 6)
    }

    fn shift(&self, (kind, left): (u16, u16), size: Size) -> Option<Form> {
        let opcode = 0o160000 | left << 8 | size_bits(size) | kind << 3 | data(&self.destination)?;
        let setup = 6 + long_extra(size) / 2;
        if let Some(register) = data(&self.source) {
            return form(opcode | 0o040 | register << 9, setup + 2 * TYPICAL_SHIFT);
        }
        let count = inline(Field::Quick, &self.source)?;
        form(opcode, setup + 2 * self.source.value()?.offset as u32)?.from(count)
    }
}

impl Form {
    fn from(self, source: Extension) -> Option<Form> {
        Some(Form { source, ..self })
    }

    fn to(self, destination: Extension) -> Option<Form> {
        Some(Form { destination, ..self })
    }
}

pub(crate) fn form(opcode: u16, cycles: u32) -> Option<Form> {
    Some(Form { opcode, cycles, source: Extension::None, destination: Extension::None })
}

/// A form whose effective address is its source.
fn reading(opcode: u16, cycles: u32, source: Address) -> Option<Form> {
    form(opcode | source.bits, cycles)?.from(source.extension)
}

/// A form whose effective address is its destination.
fn writing(opcode: u16, cycles: u32, destination: Address) -> Option<Form> {
    form(opcode | destination.bits, cycles)?.to(destination.extension)
}

/// A form that works on a data register or on memory.
fn modify(opcode: u16, operand: &Operand, size: Size, register_cycles: u32, memory_cycles: u32) -> Option<Form> {
    let to = Address::new(operand, size, DATA_ALTERABLE)?;
    writing(opcode, if to.is(DATA_REGISTER) { register_cycles } else { memory_cycles + to.cycles }, to)
}

pub(crate) fn data(operand: &Operand) -> Option<u16> {
    if let Operand::Reg(register @ Reg(0..8)) = operand { Some(register.number()) } else { None }
}

fn address(operand: &Operand) -> Option<u16> {
    if let Operand::Reg(register @ Reg(8..16)) = operand { Some(register.number()) } else { None }
}

fn address_pair(source: Reg, destination: Reg) -> Option<u16> {
    Some(address(&destination.into())? << 9 | address(&source.into())?)
}

fn immediate(operand: &Operand, size: Size) -> Option<Extension> {
    let Immediate(value) = *operand else { return None };
    words(0, Field::Data(size), value)
}

fn inline(field: Field, operand: &Operand) -> Option<Extension> {
    let Immediate(Value { symbol: None, offset }) = *operand else { return None };
    field.holds(offset.into()).then_some(Extension::Inline(field))
}

fn size_bits(size: Size) -> u16 {
    (size as u16) << 6
}

fn address_size_bits(size: Size) -> Option<u16> {
    [None, Some(0o300), Some(0o700)][size as usize]
}

/// The time of the second bus cycle that a long word needs.
fn long_extra(size: Size) -> u32 {
    if size == Long { 4 } else { 0 }
}

fn long_sum_cycles(source: Address) -> u32 {
    source.cycles + if source.is(DATA_REGISTER | ADDRESS_REGISTER | IMMEDIATE) { 8 } else { 6 }
}

/// `steps` has a one for each addition or subtraction that the multiplier causes.
fn multiply_cycles(multiplier: &Operand, steps: fn(u16) -> u16) -> u32 {
    38 + 2 * match *multiplier {
        Immediate(Value { symbol: None, offset }) => steps(offset as u16).count_ones(),
        _ => TYPICAL_MULTIPLIER_STEPS,
    }
}

/// The two bits for the kind of shift, and the bit for its direction.
fn shift_kind(op: Op) -> Option<(u16, u16)> {
    let shifts = [Op::Asr, Op::Asl, Op::Lsr, Op::Lsl, Op::Roxr, Op::Roxl, Op::Ror, Op::Rol];
    let index = shifts.iter().position(|&shift| shift == op)? as u16;
    Some((index >> 1, index & 1))
}
