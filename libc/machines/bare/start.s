| The vectors and the reset code of a board with ROM and RAM. main starts with interrupts masked.
	.include "prelude.i"
	.include "rom.i"

	vectors	level2, level4, level6

	function _start
	move.w	#0x2700,%sr
	lea	__stack_top,%sp
	run_from_rom
