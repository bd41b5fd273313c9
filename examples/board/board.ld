OUTPUT_ARCH(m68k)
ENTRY(reset)

MEMORY {
  rom (rx) : ORIGIN = 0x000000, LENGTH = 64K
  ram (rw) : ORIGIN = 0x100000, LENGTH = 64K
}

SECTIONS {
  .text : { KEEP(*(.vectors)) *(.text .text.*) *(.rodata .rodata.*) . = ALIGN(4); } > rom
  .data : { data_start = .; *(.data .data.*) . = ALIGN(4); data_end = .; } > ram AT> rom
  .bss (NOLOAD) : { *(.bss .bss.* COMMON) . = ALIGN(4); bss_end = .; } > ram
  data_load = LOADADDR(.data);
  stack_top = ORIGIN(ram) + LENGTH(ram);
  ASSERT(stack_top - bss_end >= 4K, "too little RAM is left for the stack")
}
