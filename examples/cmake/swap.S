/* unsigned long swap_halves(unsigned long value) */
	.globl	swap_halves
swap_halves:
	move.l	4(%sp),%d0
	swap	%d0
	rts
