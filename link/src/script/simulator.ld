/* The default script: a static executable for m68k-sim and Linux. */
ENTRY(_start)

SECTIONS {
  . = 0x10000 + SIZEOF_HEADERS;
  .text : { *(.text .text.*) }
  . = ALIGN(2);
  PROVIDE(_etext = .);
  .rodata : { *(.rodata .rodata.*) }

  /* What is writable starts on a new page, at the same place within it, so the file needs no padding. */
  . = ALIGN(4);
  . = ALIGN(0x2000) + (. & 0x1fff);
  .init_array : { KEEP(*(SORT_BY_INIT_PRIORITY(.init_array*) SORT_BY_INIT_PRIORITY(.ctors*))) }
  .fini_array : { KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array*) SORT_BY_INIT_PRIORITY(.dtors*))) }
  .data : { *(.data .data.*) }
  . = ALIGN(2);
  PROVIDE(_edata = .);
  PROVIDE(__bss_start = .);
  .bss : { *(.bss .bss.* COMMON) }
  . = ALIGN(2);
  PROVIDE(_end = .);
  PROVIDE(end = .);
  ASSERT(. - ADDR(.text) <= 0xe00000 - 0x10000, "the program overflows the machine's memory of 14 MB")
}
