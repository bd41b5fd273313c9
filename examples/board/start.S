#include "board.h"

	.section .vectors,"a"
	.long	stack_top, reset
	.rept	62
	.long	halt
	.endr

	.text
	.globl	reset
reset:	lea	data_load,%a0
	lea	data_start,%a1
	jra	2f
1:	move.l	(%a0)+,(%a1)+
2:	cmp.l	#data_end,%a1
	jcs	1b
	jra	2f
1:	clr.l	(%a1)+
2:	cmp.l	#bss_end,%a1
	jcs	1b
	jsr	main
halt:	stop	#NO_INTERRUPTS
	jra	halt
