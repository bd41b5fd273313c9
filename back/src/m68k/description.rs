//! What the front end and the optimiser know of the 68000.

use cc68k_middle::Target;
use cc68k_middle::tree::Ty;

const MACROS: &[(&str, &str)] = &[
    ("__MSHORT__", "1"),
    ("__m68k__", "1"),
    ("__mc68000__", "1"),
    ("__mc68000", "1"),
    ("__ELF__", "1"),
    ("__REGISTER_PREFIX__", "%"),
];

/// The types and layouts of m68k-elf-gcc, with or without its `-mshort`.
pub fn target(short_int: bool) -> Target {
    Target {
        int: if short_int { Ty::I16 } else { Ty::I32 },
        long: Ty::I32,
        pointer: Ty::I32,
        word: Ty::I32,
        big_endian: true,
        char_is_signed: true,
        max_align: 2,
        stack_align: 2,
        argument_unit: if short_int { 2 } else { 4 },
        largest_register_result: 8,
        argument_registers: None,
        bit_field_type_matters: true,
        registers: 13,
        fast: Ty::I16,
        has_library_entries: true,
        macros: &MACROS[usize::from(!short_int)..],
    }
}
