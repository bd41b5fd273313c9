//! Wraps the relocated image in ELF headers and a symbol table.

use crate::Error;
use crate::input::Symbol;
use crate::layout::{Layout, PAGE_BYTES, Placement, Segment};
use crate::program::{Id, Program};
use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Sym, Writer};
use object::{Endianness, elf};

/// The `e_flags` of code for the plain 68000.
const EF_M68K_M68000: u32 = 0x0100_0000;
/// More would need ELF's extended section numbers.
const MOST_SECTIONS: usize = 65_000;

pub(crate) fn write(program: &Program, layout: &Layout, entry: &str) -> Result<Vec<u8>, Error> {
    let image = crate::relocate::image(program, layout)?;
    let start = program.definition(entry.as_bytes()).and_then(|id| layout.definition(program, id));
    let start = start.ok_or_else(|| format!("the entry point `{entry}` is not defined"))?;
    if layout.outputs.len() > MOST_SECTIONS {
        return Err(format!("the program has more than {MOST_SECTIONS} differently named sections").into());
    }
    let segments: Vec<_> = layout.segments.iter().filter(|segment| !segment.addresses.is_empty()).collect();
    let symbols = placed_symbols(program, layout);

    let mut file = Vec::new();
    let mut writer = Writer::new(Endianness::Big, false, &mut file);
    writer.reserve_file_header();
    writer.reserve_program_headers(segments.len() as u32);
    writer.reserve_until(image.len());
    writer.reserve_null_section_index();
    let sections: Vec<_> = layout
        .outputs
        .iter()
        .map(|output| (writer.add_section_name(output.name), writer.reserve_section_index()))
        .collect();
    let section_of = |placement: &Placement| placement.output.map(|output| sections[output].1);
    writer.reserve_null_symbol_index();
    let mut names = Vec::with_capacity(symbols.len());
    for (symbol, placement) in &symbols {
        writer.reserve_symbol_index(section_of(placement));
        names.push(writer.add_string(symbol.name));
    }
    writer.reserve_symtab_section_index();
    writer.reserve_symtab();
    writer.reserve_strtab_section_index();
    writer.reserve_strtab();
    writer.reserve_shstrtab_section_index();
    writer.reserve_shstrtab();
    writer.reserve_section_headers();

    let header = FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: elf::EM_68K,
        e_entry: start.address.into(),
        e_flags: EF_M68K_M68000,
    };
    writer.write_file_header(&header).map_err(|error| error.to_string())?;
    writer.write_align_program_headers();
    for segment in segments {
        writer.write_program_header(&program_header(segment));
    }
    writer.write(&image[writer.len()..]);
    writer.write_null_symbol();
    for ((symbol, placement), name) in symbols.iter().zip(names) {
        writer.write_symbol(&Sym {
            name: Some(name),
            section: section_of(placement),
            st_info: symbol.info,
            st_other: elf::STV_DEFAULT,
            st_shndx: elf::SHN_ABS,
            st_value: placement.address.into(),
            st_size: symbol.size.into(),
        });
    }
    writer.write_strtab();
    writer.write_shstrtab();
    writer.write_null_section_header();
    for (output, &(name, _)) in layout.outputs.iter().zip(&sections) {
        writer.write_section_header(&SectionHeader {
            name: Some(name),
            sh_type: if output.has_bytes { elf::SHT_PROGBITS } else { elf::SHT_NOBITS },
            sh_flags: output.flags.into(),
            sh_addr: output.address.into(),
            sh_offset: output.file_offset.into(),
            sh_size: output.size.into(),
            sh_link: 0,
            sh_info: 0,
            sh_addralign: output.alignment.into(),
            sh_entsize: 0,
        });
    }
    writer.write_symtab_section_header(1 + symbols.partition_point(|(symbol, _)| symbol.is_local()) as u32);
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
    Ok(file)
}

/// The named symbols that are in the program, the local ones first.
fn placed_symbols<'p>(program: &'p Program, layout: &Layout) -> Vec<(&'p Symbol<'p>, Placement)> {
    let all = program.objects.iter().enumerate();
    let all = all.flat_map(|(object, contents)| (0..contents.symbols.len()).map(move |index| Id { object, index }));
    let locals = all.filter(|&id| program.symbol(id).is_local() && program.home_section(id).is_some());
    let globals = program.globals.iter().filter_map(|global| global.definition);
    let named = locals.chain(globals).filter(|&id| !program.symbol(id).name.is_empty());
    named.filter_map(|id| Some((program.symbol(id), layout.definition(program, id)?))).collect()
}

fn program_header(segment: &Segment) -> ProgramHeader {
    ProgramHeader {
        p_type: elf::PT_LOAD,
        p_flags: elf::PF_R | elf::PF_X | if segment.is_writable { elf::PF_W } else { 0 },
        p_offset: segment.file_offset.into(),
        p_vaddr: segment.addresses.start.into(),
        p_paddr: segment.addresses.start.into(),
        p_filesz: segment.file_size.into(),
        p_memsz: segment.addresses.len() as u64,
        p_align: PAGE_BYTES.into(),
    }
}
