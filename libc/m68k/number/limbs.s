| Long numbers in 16-bit limbs; see limbs.h. No number has 2^16 of them.
	.include "prelude.i"

	function __multiply_limbs
	move.l	4(%sp),%a0
	move.w	10(%sp),%d1
	move.l	%d2,%a1
	moveq	#0,%d0
	move.w	10+2*INT(%sp),%d0
	jra	2f
1:	move.w	(%a0),%d2
	mulu.w	10+INT(%sp),%d2
	add.l	%d2,%d0
	move.w	%d0,(%a0)+
	clr.w	%d0
	swap	%d0
2:	dbra	%d1,1b
	move.l	%a1,%d2
	rts

	function __divide_limbs
	move.l	4(%sp),%a0
	move.w	10(%sp),%d1
	add.w	%d1,%a0
	add.w	%d1,%a0
	moveq	#0,%d0
	jra	2f
1:	move.w	-(%a0),%d0
	divu.w	10+INT(%sp),%d0
	move.w	%d0,(%a0)
2:	dbra	%d1,1b
	clr.w	%d0
	swap	%d0
	rts
