//! The directives for sections, symbols and data.

use super::Parser;
use super::expression::symbol;
use super::statement::{split_arguments, split_name, string};
use crate::field::Field;
use crate::item::{SectionKind, SymbolKind};
use crate::operand::Size;
use crate::section::Alignment;
use crate::symbols::{Anchor, Binding, Entry, Follow};

impl Parser<'_> {
    /// `name` comes without its dot.
    pub(super) fn directive(&mut self, name: &str, arguments: &str) -> Result<(), String> {
        let arguments = split_arguments(arguments);
        match (name, &arguments[..]) {
            ("text", []) => self.unit.enter(".text".into(), SectionKind::Code),
            ("data", []) => self.unit.enter(".data".into(), SectionKind::Data),
            ("bss", []) => self.unit.enter(".bss".into(), SectionKind::Zero),
            ("section", [section, attributes @ ..]) => self.section(section, attributes)?,
            ("pushsection", [section, attributes @ ..]) => {
                self.section_stack.push((self.unit.current, self.unit.previous));
                self.section(section, attributes)?;
            }
            ("popsection", []) => {
                (self.unit.current, self.unit.previous) = self.section_stack.pop().ok_or("no section was pushed")?;
            }
            ("previous", []) => std::mem::swap(&mut self.unit.current, &mut self.unit.previous),

            ("globl" | "global" | "xdef", names) => self.mark(names, Entry::export)?,
            ("weak", names) => self.mark(names, |entry| entry.binding = Binding::Weak)?,
            ("local", names) => self.mark(names, |entry| entry.binding = Binding::Local)?,
            ("hidden" | "internal", names) => self.mark(names, |entry| entry.hidden = true)?,
            ("type", [name, kind]) => self.unit.symbols.entry(symbol(name)?).kind = symbol_kind(kind)?,
            ("size", [name, size]) => self.unit.symbols.entry(symbol(name)?).size = Some(self.expression(size)?),
            ("set" | "equ", [name, value]) => self.assign(name, value)?,
            ("equiv", [name, _]) if self.unit.symbols.is_defined(symbol(name)?) => {
                return Err(format!("`{name}` is already defined"));
            }
            ("equiv", [name, value]) => self.assign(name, value)?,
            ("comm" | "lcomm", [symbol, size, alignment @ ..]) => {
                self.common(name == "lcomm", symbol, size, alignment)?
            }

            ("even", []) => self.unit.align(Alignment::to(2))?,
            ("align" | "balign" | "balignw" | "p2align" | "p2alignw", [amount, options @ ..]) => {
                self.align(name, amount, options)?;
            }
            ("org", [address, fill @ ..]) => self.advance_to(address, fill.first())?,

            ("file", [text]) if text.starts_with(|first: char| first.is_ascii_digit()) => self.number_file(text)?,
            ("loc", [text]) => {
                let (file, rest) = split_name(text);
                let (file, line) = (self.number(file)?, self.number(split_name(rest).0)?);
                self.unit.note_line_of_file(file, line)?;
            }

            // These concern listings and debugging, and change nothing in the program.
            ("extern" | "xref" | "protected" | "file" | "ident" | "func" | "endfunc" | "swbeg", _) => {}
            ("list" | "nolist" | "title" | "sbttl" | "psize" | "eject" | "warning" | "print", _) => {}
            _ if name.starts_with("cfi_") => {}
            ("cpu" | "arch" | "chip", ["68000" | "m68000" | "68008"]) => {}
            ("cpu" | "arch" | "chip", ["68020" | "m68020"]) => self.unit.is_68020 = true,
            ("error", [message]) => return Err(String::from_utf8_lossy(&string(message)?).into()),
            ("err", []) => return Err("`.err` was reached".into()),
            _ => self.data_directive(name, &arguments)?,
        }
        Ok(())
    }

    fn data_directive(&mut self, name: &str, arguments: &[&str]) -> Result<(), String> {
        match (name, arguments) {
            ("byte" | "dc.b", values) => self.data(Size::Byte, values),
            ("word" | "short" | "hword" | "2byte" | "dc" | "dc.w", values) => self.data(Size::Word, values),
            ("long" | "int" | "4byte" | "dc.l", values) => self.data(Size::Long, values),
            ("quad" | "8byte", values) => self.encode(values, |parser, text| parser.number(text).map(i64::to_be_bytes)),
            ("float" | "single", values) => self.encode(values, |_, text| float(text).map(f32::to_be_bytes)),
            ("double", values) => self.encode(values, |_, text| float(text).map(f64::to_be_bytes)),
            ("ascii", values) => self.encode(values, |_, text| string(text)),
            ("asciz" | "string", values) => self.encode(values, |_, text| Ok([string(text)?, vec![0]].concat())),
            ("space" | "skip" | "zero" | "ds.b" | "dcb.b", [count, value @ ..]) => self.fill(count, 1, value.first()),
            ("ds" | "ds.w" | "dcb" | "dcb.w", [count, value @ ..]) => self.fill(count, 2, value.first()),
            ("ds.l" | "dcb.l", [count, value @ ..]) => self.fill(count, 4, value.first()),
            ("fill", [count, options @ ..]) => {
                let size = self.optional(options.first())?.unwrap_or(1);
                self.fill(count, size, options.get(1))
            }
            ("incbin", [path, options @ ..]) => {
                let (_, bytes) = self.read(path)?;
                let rest = bytes.get(self.optional(options.first())?.unwrap_or(0)..);
                let part = match self.optional(options.get(1))? {
                    Some(count) => rest.and_then(|rest| rest.get(..count)),
                    None => rest,
                };
                self.unit.bytes(part.ok_or_else(|| format!("{path} is too short"))?)
            }
            _ => Err(format!("the directive `.{name}` is not supported, or not with these arguments")),
        }
    }

    fn optional<T: TryFrom<i64>>(&mut self, text: Option<&&str>) -> Result<Option<T>, String> {
        text.filter(|text| !text.is_empty()).map(|text| self.number(text)).transpose()
    }

    fn section(&mut self, name: &str, attributes: &[&str]) -> Result<(), String> {
        let name = name.trim_matches('"');
        if name.is_empty() || name.contains('\0') {
            return Err("expected a section's name".into());
        }
        let in_family = |family| name.strip_prefix(family).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'));
        let flags = attributes.first().copied().unwrap_or_default();
        let stated = attributes.get(1).map_or("", |kind| kind.trim_start_matches(['@', '%']));
        let kind = match stated {
            _ if flags.contains('T') => return Err("thread-local sections are not supported".into()),
            _ if stated == "nobits" || stated.is_empty() && in_family(".bss") => SectionKind::Zero,
            _ if stated == "init_array" || in_family(".init_array") => SectionKind::InitArray,
            _ if stated == "fini_array" || in_family(".fini_array") => SectionKind::FiniArray,
            _ if flags.contains('x') || in_family(".text") => SectionKind::Code,
            _ if flags.contains('w') || in_family(".data") => SectionKind::Data,
            _ if flags.contains('a') || in_family(".rodata") => SectionKind::ReadOnly,
            _ => SectionKind::Note,
        };
        let number = if let [.., "unique", number] = attributes { Some(self.number(number)?) } else { None };
        self.unit.enter_numbered(name.into(), kind, number);
        Ok(())
    }

    fn number_file(&mut self, text: &str) -> Result<(), String> {
        let (number, name) = split_name(text);
        let (number, name) = (self.number(number)?, string(name)?);
        self.unit.files.insert(number, String::from_utf8_lossy(&name).as_ref().into());
        Ok(())
    }

    fn mark(&mut self, names: &[&str], change: fn(&mut Entry)) -> Result<(), String> {
        for name in names {
            change(self.unit.symbols.entry(symbol(name)?));
        }
        Ok(())
    }

    pub(super) fn assign(&mut self, name: &str, value: &str) -> Result<(), String> {
        if name == "." {
            return self.advance_to(value, None);
        }
        let value = self.expression(value)?;
        self.unit.symbols.assign(symbol(name)?, value, self.unit.origin)
    }

    fn common(&mut self, local: bool, name: &str, size: &str, alignment: &[&str]) -> Result<(), String> {
        let id = self.unit.symbols.id(symbol(name)?);
        if local {
            self.unit.symbols[id].binding = Binding::Local;
        }
        let size: u32 = self.number(size)?;
        let alignment = self.optional(alignment.first())?.unwrap_or(size.clamp(1, 4).next_power_of_two());
        self.unit.common(id, size, alignment)
    }

    fn align(&mut self, directive: &str, amount: &str, options: &[&str]) -> Result<(), String> {
        let amount: u32 = self.number(amount)?;
        let bytes = if directive.starts_with("p2") { 1 << amount.min(31) } else { amount.max(1) };
        let as_word = |fill: i64| if directive.ends_with('w') { fill as u16 } else { u16::from(fill as u8) * 0x101 };
        let fill = self.optional(options.first())?.map(as_word);
        let most = self.optional(options.get(1))?.unwrap_or(u32::MAX);
        self.unit.align(Alignment { bytes, fill, most })
    }

    fn advance_to(&mut self, address: &str, fill: Option<&&str>) -> Result<(), String> {
        let fill = self.optional::<i64>(fill)?.unwrap_or(0) as u8;
        let (target, here) = (self.expression(address)?, self.unit.here());
        let [target, here] = [target, here].map(|place| self.unit.symbols.evaluate(&place, Follow::All));
        let (target, here) = (target?, here?);
        let section_start = Anchor::Fragment { section: self.unit.current, fragment: 0 };
        if target.anchor == here.anchor {
            let count = target.offset.saturating_sub(here.offset).try_into();
            self.unit.repeat(&[fill], count.map_err(|_| "`.org` cannot move backwards")?)
        } else if let (true, Ok(address)) =
            ([Anchor::Zero, section_start].contains(&target.anchor), target.offset.try_into())
        {
            self.unit.advance_to(address, fill);
            Ok(())
        } else {
            Err(format!("`{address}` is not a known place in this section"))
        }
    }

    fn data(&mut self, size: Size, values: &[&str]) -> Result<(), String> {
        values.iter().try_for_each(|text| {
            if size == Size::Byte && text.starts_with('"') {
                return self.unit.bytes(&string(text)?);
            }
            let value = self.expression(text)?;
            self.unit.datum(Field::Data(size), value)
        })
    }

    fn encode<Bytes: AsRef<[u8]>>(
        &mut self,
        values: &[&str],
        encoding: fn(&mut Self, &str) -> Result<Bytes, String>,
    ) -> Result<(), String> {
        values.iter().try_for_each(|text| encoding(self, text).and_then(|bytes| self.unit.bytes(bytes.as_ref())))
    }

    fn fill(&mut self, count: &str, size: usize, value: Option<&&str>) -> Result<(), String> {
        let count = self.number(count)?;
        let value = self.optional::<i64>(value)?.unwrap_or(0).to_be_bytes();
        self.unit.repeat(&value[8 - size.min(8)..], count)
    }
}

fn symbol_kind(text: &str) -> Result<Option<SymbolKind>, String> {
    match text.trim_matches(['@', '%', '#', '"']) {
        "function" | "STT_FUNC" => Ok(Some(SymbolKind::Function)),
        "object" | "STT_OBJECT" => Ok(Some(SymbolKind::Object)),
        "notype" | "STT_NOTYPE" => Ok(None),
        _ => Err(format!("the symbol type `{text}` is not supported")),
    }
}

fn float<T: std::str::FromStr>(text: &str) -> Result<T, String> {
    let digits = ["0r", "0f", "0d"].iter().find_map(|prefix| text.strip_prefix(prefix)).unwrap_or(text);
    digits.parse().map_err(|_| format!("`{text}` is not a floating-point number"))
}
