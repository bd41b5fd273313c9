/* Each output section is a hunk, which AmigaOS loads anywhere. It starts the program at the first byte of the first.
   A section whose name ends in `chip` gets a hunk of its own in chip memory. */
OUTPUT_FORMAT(hunk)
ENTRY(_start)

SECTIONS {
  .text 0 : {
    *(.text._start) *(.text .text.*) *(.rodata .rodata.*)
    . = ALIGN(4);
    __init_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.init_array*) SORT_BY_INIT_PRIORITY(.ctors*)))
    __init_array_end = .;
    __fini_array_start = .;
    KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array*) SORT_BY_INIT_PRIORITY(.dtors*)))
    __fini_array_end = .;
  }
  .data ALIGN(4) : { *(.data .data.*) }
  .bss ALIGN(4) : { PROVIDE(__bss_start = .); *(.bss .bss.* COMMON) . = ALIGN(2); PROVIDE(_end = .); }
}
