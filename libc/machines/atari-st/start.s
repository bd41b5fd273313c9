| TOS starts a program with all free memory, and with the address of its base page on the stack.
	.include "prelude.i"

	.set	STACK_SIZE,64*1024

	.section .bss.__stack,"aw",@nobits
	.balign	2
	.skip	STACK_SIZE
.Lstack_top:

	function _start
	move.l	4(%sp),%a0
	lea	.Lstack_top,%sp
	move.l	%a0,-(%sp)
	jsr	__start_from_base_page

| long NAME(const void *arguments, int bytes) pushes the arguments and traps. TOS changes d2 and a2 too.
	.macro	system_call name, trap
	function \name
	movem.l	%d2-%d3/%a2,-(%sp)
	move.l	16(%sp),%a0
	move.w	18+INT(%sp),%d3
	add.w	%d3,%a0
	move.w	%d3,%d0
1:	move.w	-(%a0),-(%sp)
	subq.w	#2,%d0
	bne	1b
	trap	#\trap
	add.w	%d3,%sp
	movem.l	(%sp)+,%d2-%d3/%a2
	rts
	.endm

	system_call __gemdos, 1
	system_call __xbios, 14
