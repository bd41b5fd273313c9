| What the start-up code of programs in ROM shares.

| A vector that goes to NAME_handler if the program defines it, and else to `default`.
	.macro	handler name, default
	.weak	\name\()_handler
	.set	\name\()_handler,\default
	.long	\name\()_handler
	.endm

| The 64 vectors. An exception without a handler stops the processor; an interrupt without one is ignored.
	.macro	vectors level2, level4, level6
	.section .vectors,"a"
	.long	__stack_top, _start
	.irp	name,bus_error,address_error,illegal_instruction,zero_divide,chk,trapv,privilege,trace,line_a,line_f
	handler	\name, __halt
	.endr
	.rept	12
	.long	__halt
	.endr
	.irp	name,spurious,level1,\level2,level3,\level4,level5,\level6,level7
	handler	\name, __ignore_interrupt
	.endr
	.irp	number,0,1,2,3,4,5,6,7,8,9,10,11,12,13,14,15
	handler	trap\number, __halt
	.endr
	.rept	16
	.long	__halt
	.endr
	.endm

| Gives the variables their first values, and runs the program with no arguments.
	.macro	run_from_rom
	lea	__data_load,%a0
	lea	__data_start,%a1
	bra	2f
1:	move.w	(%a0)+,(%a1)+
2:	cmp.l	#__data_end,%a1
	bcs	1b
	lea	__bss_start,%a1
	bra	2f
1:	clr.w	(%a1)+
2:	cmp.l	#_end,%a1
	bcs	1b
	clr.l	-(%sp)
	move.l	%sp,%a0
	move.l	%a0,-(%sp)
	move.l	%a0,-(%sp)
	push_int #0
	jsr	__run_program
__halt:
	stop	#0x2700
	bra	__halt
__ignore_interrupt:
	rte
	.endm
