//! A static ELF executable with a symbol table.

use crate::image::{Image, Section};
use object::write::elf::{FileHeader, ProgramHeader, SectionHeader, Sym, Writer};
use object::{Endianness, elf};

/// The largest page that Linux uses on this family.
pub(crate) const PAGE_BYTES: u64 = 0x2000;
/// The `e_flags` of code for the plain 68000.
const EF_M68K_M68000: u32 = 0x0100_0000;
/// Far fewer than would need ELF's extended section numbers, and each may cost a page of the file.
const MOST_SECTIONS: usize = 10_000;

pub(super) fn write(image: &Image) -> Result<Vec<u8>, String> {
    let is_present = |&index: &usize| image.sections[index].size > 0;
    let present: Vec<_> = (0..image.sections.len()).filter(is_present).collect();
    if present.len() > MOST_SECTIONS {
        return Err(format!("the program has more than {MOST_SECTIONS} differently named sections"));
    }
    let mut segments = segments(image);

    let mut file = Vec::new();
    let mut writer = Writer::new(Endianness::Big, false, &mut file);
    writer.reserve_file_header();
    writer.reserve_program_headers(segments.len() as u32);
    let offsets = reserve_contents(&mut writer, image, &mut segments);
    writer.reserve_null_section_index();
    let names: Vec<_> = present.iter().map(|&it| writer.add_section_name(image.sections[it].name.as_bytes())).collect();
    let indexes: Vec<_> =
        (0..image.sections.len()).map(|index| is_present(&index).then(|| writer.reserve_section_index())).collect();
    let section_of = |output: Option<usize>| indexes[output?];
    writer.reserve_null_symbol_index();
    let mut symbol_names = Vec::with_capacity(image.symbols.len());
    for symbol in &image.symbols {
        writer.reserve_symbol_index(section_of(symbol.placement.output));
        symbol_names.push(writer.add_string(symbol.name));
    }
    writer.reserve_symtab_section_index();
    writer.reserve_symtab();
    writer.reserve_strtab_section_index();
    writer.reserve_strtab();
    writer.reserve_shstrtab_section_index();
    writer.reserve_shstrtab();
    writer.reserve_section_headers();

    writer.write_file_header(&file_header(image)).map_err(|error| error.to_string())?;
    writer.write_align_program_headers();
    segments.sort_by_key(|segment| segment.header.p_vaddr);
    segments.iter().for_each(|segment| writer.write_program_header(&segment.header));
    let mut with_bytes: Vec<_> = present.iter().filter(|&&index| image.sections[index].has_bytes).collect();
    with_bytes.sort_by_key(|&&index| offsets[index]);
    for &index in with_bytes {
        writer.pad_until(offsets[index] as usize);
        writer.write(&image.sections[index].bytes);
    }
    writer.write_null_symbol();
    for (symbol, name) in image.symbols.iter().zip(symbol_names) {
        writer.write_symbol(&Sym {
            name: Some(name),
            section: section_of(symbol.placement.output),
            st_info: symbol.info,
            st_other: elf::STV_DEFAULT,
            st_shndx: elf::SHN_ABS,
            st_value: symbol.placement.address.into(),
            st_size: symbol.size.into(),
        });
    }
    writer.write_strtab();
    writer.write_shstrtab();
    writer.write_null_section_header();
    for (&index, name) in present.iter().zip(names) {
        writer.write_section_header(&SectionHeader {
            name: Some(name),
            ..section_header(&image.sections[index], offsets[index])
        });
    }
    let locals = image.symbols.partition_point(|symbol| symbol.info >> 4 == elf::STB_LOCAL);
    writer.write_symtab_section_header(1 + locals as u32);
    writer.write_strtab_section_header();
    writer.write_shstrtab_section_header();
    Ok(file)
}

fn file_header(image: &Image) -> FileHeader {
    FileHeader {
        os_abi: elf::ELFOSABI_NONE,
        abi_version: 0,
        e_type: elf::ET_EXEC,
        e_machine: elf::EM_68K,
        e_entry: image.entry.address.into(),
        e_flags: EF_M68K_M68000,
    }
}

fn section_header(section: &Section, offset: u64) -> SectionHeader {
    SectionHeader {
        name: None,
        sh_type: if section.has_bytes { elf::SHT_PROGBITS } else { elf::SHT_NOBITS },
        sh_flags: section.flags.into(),
        sh_addr: section.address.into(),
        sh_offset: offset,
        sh_size: section.size.into(),
        sh_link: 0,
        sh_info: 0,
        sh_addralign: section.alignment.into(),
        sh_entsize: 0,
    }
}

struct Segment {
    header: ProgramHeader,
    sections: Vec<usize>,
}

impl Segment {
    /// Whether the section follows closely, and can be loaded in one piece with those before it.
    fn can_take(&self, section: &Section) -> bool {
        let ProgramHeader { p_vaddr, p_paddr, p_memsz, p_filesz, p_flags, .. } = self.header;
        let (end, address) = (p_vaddr + p_memsz, u64::from(section.address));
        let is_as_writable = section.is_writable() == (p_flags & elf::PF_W != 0);
        let shares_page = address / PAGE_BYTES == (end - 1) / PAGE_BYTES;
        let loads_alike = u64::from(section.load_address) + p_vaddr == address + p_paddr && p_filesz == p_memsz;
        (end..end + PAGE_BYTES).contains(&address)
            && (is_as_writable || shares_page)
            && (loads_alike || !section.has_bytes)
    }
}

fn segments(image: &Image) -> Vec<Segment> {
    let mut segments: Vec<Segment> = Vec::new();
    for (index, section) in image.loaded() {
        let mut segment = segments.pop_if(|last| last.can_take(section)).unwrap_or_else(|| {
            let (p_vaddr, p_paddr) = (section.address.into(), section.load_address.into());
            let (p_type, p_flags, p_align) = (elf::PT_LOAD, elf::PF_R | elf::PF_X, PAGE_BYTES);
            let header =
                ProgramHeader { p_type, p_flags, p_offset: 0, p_vaddr, p_paddr, p_filesz: 0, p_memsz: 0, p_align };
            Segment { header, sections: Vec::new() }
        });
        let header = &mut segment.header;
        header.p_memsz = u64::from(section.address) + u64::from(section.size) - header.p_vaddr;
        header.p_filesz = if section.has_bytes { header.p_memsz } else { header.p_filesz };
        header.p_flags |= if section.is_writable() { elf::PF_W } else { 0 };
        segment.sections.push(index);
        segments.push(segment);
    }
    segments
}

/// Gives each section its place in the file. A segment starts at the same place within a page as it does in memory.
fn reserve_contents(writer: &mut Writer, image: &Image, segments: &mut [Segment]) -> Vec<u64> {
    let mut offsets = vec![0; image.sections.len()];
    for Segment { header, sections } in segments {
        let free = writer.reserved_len() as u64;
        header.p_offset = free + header.p_vaddr.wrapping_sub(free) % PAGE_BYTES;
        if header.p_filesz > 0 {
            writer.reserve_until((header.p_offset + header.p_filesz) as usize);
        } else {
            header.p_offset %= PAGE_BYTES;
        }
        for &index in sections.iter() {
            offsets[index] = header.p_offset + (u64::from(image.sections[index].address) - header.p_vaddr);
        }
    }
    for (index, section) in image.sections.iter().enumerate().filter(|(_, section)| !section.is_loaded()) {
        offsets[index] = writer.reserve(section.bytes.len(), 1) as u64;
    }
    offsets
}
