| A jmp_buf holds the return address (by way of d1), d2-d7, a2-a6 and the stack pointer.
	.include "prelude.i"

	function setjmp
	move.l	4(%sp),%a0
	move.l	(%sp),%d1
	movem.l	%d1-%d7/%a2-%a7,(%a0)
	moveq	#0,%d0
	rts

	function longjmp
	move.l	4(%sp),%a0
	.if	INT == 2
	move.w	8(%sp),%d0
	.else
	move.l	8(%sp),%d0
	.endif
	jne	1f
	moveq	#1,%d0
1:	movem.l	(%a0),%d1-%d7/%a2-%a7
	move.l	%d1,(%sp)
	rts
