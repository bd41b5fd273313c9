| A cartridge's vectors, header and reset code. main starts with interrupts masked and the display off.
	.include "prelude.i"
	.include "rom.i"

	.set	VERSION,0xa10001
	.set	TMSS,0xa14000
	.set	VDP_CONTROL,0xc00004

	vectors	external, hblank, vblank

	.macro	text width, string
1:	.ascii	"\string"
	.fill	\width-(.-1b),1,0x20
	.endm

| The linker fills in the checksum and the end of the ROM.
	text	16, "SEGA MEGA DRIVE"
	text	16, "(C)"
	text	48, "CC68K PROGRAM"
	text	48, "CC68K PROGRAM"
	text	14, "GM 00000000-00"
	.word	0
	text	16, "J"
	.long	0, 0, 0xff0000, 0xffffff
	.fill	64,1,0x20
	text	16, "JUE"

	function _start
	move.w	#0x2700,%sr
	lea	__stack_top,%sp
| All but the first consoles lock up at the first use of the video chip, unless they get this word.
	moveq	#15,%d0
	and.b	VERSION,%d0
	beq	1f
	move.l	#0x53454741,TMSS	| SEGA
1:	tst.w	VDP_CONTROL		| forgets half a command from before a reset
	move.l	#0x80048104,VDP_CONTROL
	run_from_rom
