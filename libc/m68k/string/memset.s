| Fills downwards, because movem can store only that way.
	.include "prelude.i"

	.set	SHORT,28
	.set	LONG,640
	.set	BLOCK,4*32

	function memset
	move.l	4(%sp),%a0
	move.b	7+INT(%sp),%d0
	move.l	8+INT(%sp),%d1
	entry	__cc68k_memset
	add.l	%d1,%a0
	cmp.l	#SHORT,%d1
	jcc	2f
1:	add.w	%d1,%d1
	neg.w	%d1
	jmp	9f(%pc,%d1.w)
	.rept	SHORT-1
	move.b	%d0,-(%a0)
	.endr
9:	move.l	%a0,%d0
	rts
2:	exg	%d1,%a0
	btst	#0,%d1
	exg	%d1,%a0
	jeq	3f
	move.b	%d0,-(%a0)
	subq.l	#1,%d1
3:	and.l	#0xff,%d0
	jeq	4f
	move.b	%d0,-(%sp)		| a byte is pushed as the high half of a word
	move.b	%d0,1(%sp)
	move.w	(%sp),%d0
	swap	%d0
	move.w	(%sp)+,%d0
4:	cmp.l	#LONG,%d1
	jcc	7f
5:	move.w	%d1,%a1
	and.w	#60,%d1
	lsr.w	#1,%d1
	neg.w	%d1
	exg	%d1,%a1
	jmp	9f(%pc,%a1.w)
6:	.rept	16
	move.l	%d0,-(%a0)
	.endr
9:	sub.w	#64,%d1
	jcc	6b
	and.w	#3,%d1
	jne	1b
	move.l	%a0,%d0
	rts
7:	movem.l	%d2-%d7,-(%sp)
	.irp	register,%d2,%d3,%d4,%d5,%d6,%d7,%a1
	move.l	%d0,\register
	.endr
	sub.l	#BLOCK,%d1
8:	.rept	BLOCK/32
	movem.l	%d0/%d2-%d7/%a1,-(%a0)
	.endr
	sub.l	#BLOCK,%d1
	jcc	8b
	add.w	#BLOCK,%d1
	movem.l	(%sp)+,%d2-%d7
	jra	5b
