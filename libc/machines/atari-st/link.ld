/* TOS loads the program anywhere, and starts it at its first byte. */
OUTPUT_FORMAT(tos)
ENTRY(_start)

SECTIONS {
  .text 0 : { *(.text._start) *(.text .text.*) }
  .rodata : { *(.rodata .rodata.*) }
  .init_array : { KEEP(*(SORT_BY_INIT_PRIORITY(.init_array*) SORT_BY_INIT_PRIORITY(.ctors*))) }
  .fini_array : { KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array*) SORT_BY_INIT_PRIORITY(.dtors*))) }
  .data ALIGN(2) : { *(.data .data.*) }
  . = ALIGN(2);
  PROVIDE(__bss_start = .);
  .bss : { *(.bss .bss.* COMMON) }
  . = ALIGN(2);
  PROVIDE(_end = .);
}
