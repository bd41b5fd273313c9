| Square roots of normal numbers, by Newton's method from above. Each step doubles the bits that are right.
	.include "prelude.i"

| Takes a mantissa of 29 bits in d0, and doubles it if the biased exponent in `exponent` is even. Gives in d0 its root
| times 2^14, which is less than 4 too large. The first guess, a straight line, is right to seven bits.
	.macro	estimate_root exponent
	move.l	%d0,%d1
	swap	%d1
	btst	#0,\exponent
	jeq	1f
	mulu.w	#13573,%d1
	add.l	#9745<<13,%d1
	jra	2f
1:	add.l	%d0,%d0
	mulu.w	#19195,%d1
	add.l	#13781<<13,%d1
2:	lsl.l	#3,%d1
	swap	%d1
	move.l	%d0,%d2
	divu.w	%d1,%d2
	add.w	%d2,%d1
	roxr.w	#1,%d1
	addq.w	#1,%d1
	move.w	%d1,%d2
	mulu.w	%d1,%d2
	sub.l	%d0,%d2
	moveq	#13,%d0
	lsl.l	%d0,%d2
	divu.w	%d1,%d2
	moveq	#0,%d0
	move.w	%d1,%d0
	swap	%d0
	lsr.l	#2,%d0
	moveq	#0,%d1
	move.w	%d2,%d1
	sub.l	%d1,%d0
	.endm

	function sqrtf
	move.l	4(%sp),%d0
	move.l	%d0,%d1
	jeq	4f
	swap	%d1
	lsr.w	#7,%d1
	jeq	5f
	cmp.w	#255,%d1
	jcc	5f
	move.l	%d2,%a0
	move.l	%d3,%a1
	move.w	%d1,%d3
	and.l	#0x7fffff,%d0
	bset	#23,%d0
	lsl.l	#5,%d0
	estimate_root %d3
	moveq	#16,%d1
	add.l	%d1,%d0
	moveq	#28,%d1
	and.w	%d0,%d1
	lsr.l	#5,%d0
	tst.w	%d1
	jne	3f
| Only just past a half. The root r stands if r (r - 1) is below the square, which their low 32 bits can tell.
	move.l	%d0,%d2
	move.l	%d0,%d1
	subq.l	#1,%d1
	jsr	__cc68k_mul
	move.w	6(%sp),%d1
	lsl.w	#7,%d1
	btst	#0,%d3
	jne	1f
	add.w	%d1,%d1
1:	swap	%d0
	sub.w	%d1,%d0
	jmi	2f
	subq.l	#1,%d2
2:	move.l	%d2,%d0
3:	add.w	#125,%d3
	lsr.w	#1,%d3
	lsl.w	#7,%d3
	swap	%d3
	clr.w	%d3
	add.l	%d3,%d0
	move.l	%a0,%d2
	move.l	%a1,%d3
4:	rts
5:	jmp	__general_sqrtf

	function sqrt
	entry	sqrtl
	move.w	4(%sp),%d1
	lsr.w	#4,%d1
	jeq	7f
	cmp.w	#2047,%d1
	jcc	7f
	movem.l	%d2-%d4,-(%sp)
	move.w	%d1,%d3
	move.w	%d1,%a0
	move.l	16(%sp),%d0
	and.l	#0xfffff,%d0
	bset	#20,%d0
	lsl.l	#8,%d0
	move.b	20(%sp),%d0
	estimate_root %d3
	addq.l	#1,%d0
| Lower the root, in d2, until it is the least whose square is not below the mantissa of 57 or 58 bits.
| The excess is small, so the low 32 bits of each are enough.
	move.l	%d0,%d2
	move.l	%d0,%d1
	jsr	__cc68k_mul
	move.l	20(%sp),%d1
	lsl.l	#4,%d1
	btst	#0,%d3
	jne	1f
	add.l	%d1,%d1
1:	sub.l	%d1,%d0
	add.l	%d2,%d2
	addq.l	#1,%d2
2:	subq.l	#2,%d2
	sub.l	%d2,%d0
	jcc	2b
	add.l	%d2,%d0
	addq.l	#1,%d2			| twice the root
	add.l	%d0,%d0
	add.l	%d2,%d2
	moveq	#0,%d1
	jsr	__cc68k_divide_long
	move.l	%d2,%d0
	lsr.l	#2,%d0
	neg.l	%d1
	jcc	3f
	subq.l	#1,%d0
| d0:d1 has eight bits to spare, and is at most ten units too large.
3:	cmp.b	#-118,%d1
	jlt	6f
	move.b	%d1,%d3
	move.b	%d0,%d1
	ror.l	#8,%d1
	lsr.l	#8,%d0
	move.w	%a0,%d2
	add.w	#1021,%d2
	lsr.w	#1,%d2
	lsl.w	#4,%d2
	swap	%d2
	clr.w	%d2
	moveq	#0,%d4
	add.b	%d3,%d3
	addx.l	%d4,%d1
	addx.l	%d2,%d0
	movem.l	(%sp)+,%d2-%d4
	rts
6:	movem.l	(%sp)+,%d2-%d4
7:	jmp	__general_sqrt
