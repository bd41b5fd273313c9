/* A board with ROM and RAM, which --rom and --ram move. The start-up code copies the variables' first values. */
OUTPUT_FORMAT(binary)
ENTRY(_start)

MEMORY {
  rom : ORIGIN = 0, LENGTH = 64K
  ram : ORIGIN = 0x100000, LENGTH = 64K
}

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text .text.*) } > rom
  .rodata : { *(.rodata .rodata.*) } > rom
  .init_array : { KEEP(*(SORT_BY_INIT_PRIORITY(.init_array*) SORT_BY_INIT_PRIORITY(.ctors*))) } > rom
  .fini_array : { KEEP(*(SORT_BY_INIT_PRIORITY(.fini_array*) SORT_BY_INIT_PRIORITY(.dtors*))) } > rom
  .data : ALIGN(2) { __data_start = .; *(.data .data.*) } > ram AT> rom
  __data_load = LOADADDR(.data);
  . = ALIGN(2);
  __data_end = .;
  .bss : ALIGN(2) { __bss_start = .; *(.bss .bss.* COMMON) } > ram
  . = ALIGN(2);
  _end = .;
  PROVIDE(__stack_top = ORIGIN(ram) + LENGTH(ram));
}
