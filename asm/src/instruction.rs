//! Mnemonics, conditions and the instruction that joins them to operands.

use crate::operand::{Operand, Size};
use std::fmt::{self, Display, Formatter};

/// In the order of their encodings. `Cc` is also known as `hs`, and `Cs` as `lo`.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Condition {
    True,
    False,
    Hi,
    Ls,
    Cc,
    Cs,
    Ne,
    Eq,
    Vc,
    Vs,
    Pl,
    Mi,
    Ge,
    Lt,
    Gt,
    Le,
}

impl Condition {
    pub const ALL: [Condition; 16] = {
        use Condition::*;
        [True, False, Hi, Ls, Cc, Cs, Ne, Eq, Vc, Vs, Pl, Mi, Ge, Lt, Gt, Le]
    };

    /// Holds exactly when `self` does not.
    pub const fn negated(self) -> Condition {
        Condition::ALL[self as usize ^ 1]
    }

    /// The same test, once the operands of the comparison have changed places.
    /// The tests of one flag, `Vc`, `Vs`, `Pl` and `Mi`, have no such twin and stay as they are.
    pub const fn swapped(self) -> Condition {
        use Condition::*;
        match self {
            Hi => Cs,
            Cs => Hi,
            Ls => Cc,
            Cc => Ls,
            Ge => Le,
            Le => Ge,
            Lt => Gt,
            Gt => Lt,
            symmetric => symmetric,
        }
    }

    pub(crate) const fn name(self) -> &'static str {
        ["t", "f", "hi", "ls", "cc", "cs", "ne", "eq", "vc", "vs", "pl", "mi", "ge", "lt", "gt", "le"][self as usize]
    }
}

macro_rules! operations {
    ($($variant:ident $name:literal)*) => {
        /// As in GNU as, `Add`, `Sub`, `Cmp`, `And`, `Or`, `Eor` and `Move` take their address, immediate, memory or
        /// quick encoding when the operands call for it.
        #[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
        pub enum Op {
            $($variant,)*
            Bcc(Condition),
            Scc(Condition),
            Dbcc(Condition),
        }

        impl Op {
            /// Every operation that has no condition.
            pub const PLAIN: &[Op] = &[$(Op::$variant),*];

            /// The operation, among those without a condition, that has this mnemonic in lower case.
            pub fn from_name(name: &str) -> Option<Op> {
                match name {
                    $($name => Some(Op::$variant),)*
                    _ => None,
                }
            }
        }

        impl Display for Op {
            fn fmt(&self, f: &mut Formatter) -> fmt::Result {
                match self {
                    $(Op::$variant => f.write_str($name),)*
                    Op::Bcc(Condition::True) => f.write_str("bra"),
                    Op::Bcc(condition) => write!(f, "b{condition}"),
                    Op::Scc(condition) => write!(f, "s{condition}"),
                    Op::Dbcc(Condition::False) => f.write_str("dbra"),
                    Op::Dbcc(condition) => write!(f, "db{condition}"),
                }
            }
        }
    };
}

operations! {
    Abcd "abcd" Add "add" Adda "adda" Addi "addi" Addq "addq" Addx "addx" And "and" Andi "andi" Asl "asl" Asr "asr"
    Bchg "bchg" Bclr "bclr" Bra "bra" Bset "bset" Bsr "bsr" Btst "btst" Chk "chk" Clr "clr" Cmp "cmp" Cmpa "cmpa"
    Cmpi "cmpi" Cmpm "cmpm" Divs "divs" Divu "divu" Eor "eor" Eori "eori" Exg "exg" Ext "ext" Illegal "illegal"
    Jmp "jmp" Jsr "jsr" Lea "lea" Link "link" Lsl "lsl" Lsr "lsr" Move "move" Movea "movea" Movem "movem"
    Movep "movep" Moveq "moveq" Muls "muls" Mulu "mulu" Nbcd "nbcd" Neg "neg" Negx "negx" Nop "nop" Not "not"
    Or "or" Ori "ori" Pea "pea" Reset "reset" Rol "rol" Ror "ror" Roxl "roxl" Roxr "roxr" Rte "rte" Rtr "rtr"
    Rts "rts" Sbcd "sbcd" Stop "stop" Sub "sub" Suba "suba" Subi "subi" Subq "subq" Subx "subx" Swap "swap"
    Tas "tas" Trap "trap" Trapv "trapv" Tst "tst" Unlk "unlk"
    Divsl "divsl" Divul "divul" Extb "extb"
}

/// A lone operand is the destination, and a branch's target is `Operand::Absolute`.
///
/// A `Bra`, `Bcc` or `Bsr` without a size, and any `Dbcc`, takes the shortest sequence that reaches its target.
/// Elsewhere no size means the instruction's only size, or a word.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub struct Instruction {
    pub op: Op,
    pub size: Option<Size>,
    pub source: Operand,
    pub destination: Operand,
}

impl Display for Condition {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl Display for Instruction {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        use Op::*;
        match (self.op, self.size) {
            (Bra | Bcc(Condition::True), None) => f.write_str("jra"),
            (Bsr, None) => f.write_str("jbsr"),
            (Bcc(condition), None) => write!(f, "j{condition}"),
            (op @ (Bra | Bsr | Bcc(_)), Some(Size::Byte)) => write!(f, "{op}.s"),
            (op @ (Abcd | Sbcd | Nbcd | Tas | Scc(_) | Dbcc(_) | Bchg | Bclr | Bset | Btst), _)
            | (op @ (Exg | Lea | Pea | Moveq | Swap), _)
            | (op, None) => write!(f, "{op}"),
            (op, Some(size)) => write!(f, "{op}.{size}"),
        }?;
        match (self.source, self.destination) {
            (Operand::None, Operand::None) => Ok(()),
            (Operand::None, destination) => write!(f, " {destination}"),
            (source, destination) => write!(f, " {source},{destination}"),
        }
    }
}
