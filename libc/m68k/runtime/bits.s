| Counts of zeros and ones.
	.include "prelude.i"

| Narrows to a byte, and looks that up.
	function __clzdi2
	moveq	#0,%d0
	move.l	4(%sp),%d1
	bne	1f
	moveq	#32,%d0
	move.l	8(%sp),%d1
	bra	1f
	entry	__clzsi2
	moveq	#0,%d0
	move.l	4(%sp),%d1
1:	swap	%d1
	tst.w	%d1
	bne	2f
	swap	%d1
	add.w	#16,%d0
2:	cmp.w	#0xff,%d1
	bhi	3f
	addq.w	#8,%d0
	add.b	.Lleading(%pc,%d1.w),%d0
	rts
3:	lsr.w	#8,%d1
	add.b	.Lleading(%pc,%d1.w),%d0
	rts
.Lleading:
	.byte	8
	.irp	zeros,7,6,5,4,3,2,1,0
	.fill	128>>\zeros,1,\zeros
	.endr

| The lowest one, alone, shifts a de Bruijn sequence so that the top four bits name it.
	function __ctzsi2
	moveq	#0,%d0
	move.w	6(%sp),%d1
	bne	1f
	moveq	#32,%d0
	move.w	4(%sp),%d1
	beq	2f
	moveq	#16,%d0
1:	move.w	%d1,%a0
	neg.w	%d1
	exg	%d0,%a0
	and.w	%d0,%d1
	move.w	#0x09af,%d0
	mulu.w	%d1,%d0
	rol.w	#4,%d0
	moveq	#15,%d1
	and.w	%d0,%d1
	move.l	%a0,%d0
	add.b	.Ltrailing(%pc,%d1.w),%d0
2:	rts
.Ltrailing:
	.byte	0,1,2,5,3,9,6,11,15,4,8,10,14,7,13,12

	function __popcountsi2
	lea	4(%sp),%a0
	moveq	#0,%d0
	moveq	#0,%d1
	.rept	4
	move.b	(%a0)+,%d1
	add.b	.Lones(%pc,%d1.w),%d0
	.endr
	rts
.Lones:
	.irp	high,0,1,1,2,1,2,2,3,1,2,2,3,2,3,3,4
	.irp	low,0,1,1,2,1,2,2,3,1,2,2,3,2,3,3,4
	.byte	\high+\low
	.endr
	.endr
