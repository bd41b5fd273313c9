/* Uses most of the language. GNU ld must make the same of it. */
OUTPUT_ARCH(m68k)
ENTRY(reset)
SEARCH_DIR(.)
STACK_BYTES = DEFINED(STACK_BYTES) ? STACK_BYTES : 2K;

MEMORY
{
  rom (rx) : ORIGIN = 0x0, LENGTH = 1M
  ram (rw!x) : org = 0xE0FF0000, l = 64K - 0x100
}
REGION_ALIAS("work", ram)
PROVIDE (stack_top = ORIGIN(ram) + LENGTH(ram));
PROVIDE (never_used = never_defined);

SECTIONS
{
  .text 0x00000000: {
    KEEP(*(.vectors))
    . = 0x20;
    *a.o(.text) *(EXCLUDE_FILE(*other.o) .text.*)
    . = ALIGN(0x10);
    list = .;
    LONG((list_end - list) / 4 - 2) SHORT(-2) BYTE(010) BYTE(1 << 2 | 1)
    KEEP(*(SORT_BY_NAME(.list.*)))
    list_end = .;
    FILL(0xabcd); . += 6;
    offset = 4;
    . = (. + 7) & ~7;
  } > rom =0x4e71
  text_bytes = SIZEOF (.text);
  .rodata : ALIGN(16) { *(.rodata*) . = ALIGN(2); }
  .data : { data_start = .; *(.data) . = ALIGN(4); data_end = ABSOLUTE(.); } > work AT> rom
  data_load = LOADADDR(.data);
  .more : { *(.more) } > ram
  .bss (NOLOAD) : { bss_start = . ; *(.bss) *(COMMON) bss_end = . ; } > ram
  .stack (NOLOAD) : { . = ALIGN(8); . += STACK_BYTES; } > ram
  .banked 0x80000 : AT (LOADADDR(.more) + SIZEOF(.more)) { *(.banked) }
  larger = MAX(ADDR(.bss), 7) - MIN(3, 4) * (1 < 2 && !0);
  ASSERT(. > 0, "never")
  .comment 0 : { *(.comment) }
  /DISCARD/ : { *(.unwanted) }
}
