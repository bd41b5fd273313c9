| Arithmetic on 64-bit fractions; see fraction.h.
	.include "prelude.i"

| The sum builds up in d4:d5:d6:a1. Halves that are zero are skipped.
	function __multiply_exactly
	movem.l	%d2-%d6,-(%sp)
	lea	24(%sp),%a0
	moveq	#0,%d4
	moveq	#0,%d5
	moveq	#0,%d6
	move.l	%d4,%a1
	move.l	4(%a0),%d0
	jeq	2f
	move.l	12(%a0),%d1
	jeq	1f
	multiply_wide %d0, %d1, %d2, %d3
	move.l	%d0,%d6
	move.l	%d1,%a1
	move.l	4(%a0),%d0
1:	move.l	8(%a0),%d1
	multiply_wide %d0, %d1, %d2, %d3
	add.l	%d1,%d6
	addx.l	%d0,%d5
2:	move.l	12(%a0),%d1
	jeq	3f
	move.l	(%a0),%d0
	multiply_wide %d0, %d1, %d2, %d3
	add.l	%d1,%d6
	addx.l	%d0,%d5
	addx.l	%d4,%d4
3:	move.l	(%a0),%d0
	move.l	8(%a0),%d1
	multiply_wide %d0, %d1, %d2, %d3
	add.l	%d5,%d1
	addx.l	%d4,%d0
	move.l	16(%a0),%a0
	move.l	%d6,(%a0)+
	move.l	%a1,(%a0)
	movem.l	(%sp)+,%d2-%d6
	rts

	.set	X,28			| the first argument, above the saved registers

| The words of x, from the highest, are in d5, d6, a1 and on the stack.
	.macro	load_x
	movem.l	%d2-%d7,-(%sp)
	movem.w	X(%sp),%d5-%d6/%a1
	.endm

	.macro	high_word_of_product factor, result
	mulu.w	\factor,\result
	clr.w	\result
	swap	\result
	.endm

| Multiplies d0:d1 by x, a row for each word from the lowest. Leading zero words cost nothing, so the small terms of
| a series are cheap. Products that straddle d0 and d1 gather in d4.
	.macro	multiply_by_x
	move.w	%d1,%d2
	high_word_of_product %d5, %d2
	swap	%d1
	move.w	%d1,%d3
	high_word_of_product %d6, %d3
	add.l	%d3,%d2
	mulu.w	%d5,%d1
	add.l	%d2,%d1
	tst.l	%d0
	jeq	2f
	move.w	%a1,%d2
	high_word_of_product %d0, %d2
	move.w	%d0,%d3
	mulu.w	%d6,%d3
	add.l	%d3,%d2
	move.w	%d0,%d4
	mulu.w	%d5,%d4
	moveq	#0,%d7
	add.l	%d2,%d1
	addx.w	%d7,%d7
	swap	%d0
	tst.w	%d0
	jeq	1f
	move.w	X+6(%sp),%d2
	high_word_of_product %d0, %d2
	move.w	%a1,%d3
	mulu.w	%d0,%d3
	add.l	%d3,%d2
	move.w	%d5,%d3
	mulu.w	%d0,%d3
	add.l	%d2,%d1
	addx.l	%d3,%d7
	mulu.w	%d6,%d0
	add.l	%d0,%d4
1:	move.l	%d4,%d0
	swap	%d4
	clr.w	%d4
	clr.w	%d0
	addx.w	%d0,%d0
	swap	%d0
	add.l	%d4,%d1
	addx.l	%d7,%d0
2:
	.endm

	function __multiply_fractions
	load_x
	movem.l	X+8(%sp),%d0-%d1
	multiply_by_x
	movem.l	(%sp)+,%d2-%d7
	rts

	function __polynomial
	load_x
	move.l	X+8(%sp),%a0
	move.l	(%a0)+,%d0
	move.l	(%a0)+,%d1
3:	multiply_by_x
	move.l	(%a0)+,%d2
	move.l	(%a0)+,%d3
	jne	4f
	tst.l	%d2
	jeq	6f
4:	tst.b	X+11+INT(%sp)
	jeq	5f
	neg.l	%d1
	negx.l	%d0
5:	add.l	%d3,%d1
	addx.l	%d2,%d0
	jra	3b
6:	movem.l	(%sp)+,%d2-%d7
	rts

	function __divide_fractions
	movem.l	%d2-%d7,-(%sp)
	movem.l	X(%sp),%d0-%d3
	bsr	__cc68k_divide_fractions
	or.l	%d3,%d2
	jeq	1f
	or.w	#1,%d1
1:	movem.l	(%sp)+,%d2-%d7
	rts

| Divides d0:d1 by d2:d3, and leaves the quotient in d0:d1 and the remainder in d2:d3. Changes d4 to d7, a0 and a1.
| Each 16-bit digit is guessed from the divisor's highest word, in d4, and corrected on the stack.
	function __cc68k_divide_fractions
	move.l	%d2,%d4
	swap	%d4
	swap	%d3
	move.w	%d3,%a1
	swap	%d3
	lea	-8(%sp),%a0
.Lnext_digit:
	divu.w	%d4,%d0
	jvs	.Ltry_whole_word
	move.w	%d0,%d5
	move.w	%d0,-(%sp)
	swap	%d1
	move.w	%d1,%d0
	clr.w	%d1
	tst.l	%d3
	jeq	.Lshort_divisor
	move.w	%d3,%d6
	mulu.w	%d5,%d6
	move.w	%a1,%d7
	mulu.w	%d5,%d7
	mulu.w	%d2,%d5
	swap	%d6
	add.w	%d7,%d6
	swap	%d6
	clr.w	%d7
	swap	%d7
	addx.l	%d7,%d5
	sub.l	%d6,%d1
	subx.l	%d5,%d0
	jcc	.Ldigit_done
.Ltoo_large:
	subq.w	#1,(%sp)
	add.l	%d3,%d1
	addx.l	%d2,%d0
	jcc	.Ltoo_large
.Ldigit_done:
	cmp.l	%sp,%a0
	jne	.Lnext_digit
	move.l	%d0,%d2
	move.l	%d1,%d3
	move.l	(%sp)+,%d1
	move.l	(%sp)+,%d0
	swap	%d1
	swap	%d0
	rts
.Lshort_divisor:
	mulu.w	%d2,%d5
	sub.l	%d5,%d0
	jcc	.Ldigit_done
	jra	.Ltoo_large
.Ltry_whole_word:
	sub.l	%d3,%d1
	subx.l	%d2,%d0
	word_left %d0, %d1
	clr.w	-(%sp)
	jra	.Ltoo_large

	function __divide_short_fractions
	move.l	%d2,%a0
	move.l	%d3,%a1
	move.l	%d4,-(%sp)
	movem.l	8(%sp),%d0/%d2
	moveq	#0,%d1
	jsr	__cc68k_divide_long
	move.l	%d1,%d0
	move.l	(%sp)+,%d4
	move.l	%a1,%d3
	move.l	%a0,%d2
	rts

	function __short_polynomial
	move.l	%d2,%a1
	move.l	%d3,-(%sp)
	move.w	8(%sp),%d3
	move.l	12(%sp),%a0
	move.l	(%a0),%d0
1:	move.w	%d0,%d1
	high_word_of_product %d3, %d1
	swap	%d0
	move.w	%d0,%d2
	jeq	2f
	high_word_of_product 10(%sp), %d2
	mulu.w	%d3,%d0
	add.l	%d0,%d1
	add.l	%d2,%d1
2:	addq.l	#8,%a0
	move.l	(%a0),%d0
	jeq	4f
	tst.b	15+INT(%sp)
	jeq	3f
	neg.l	%d1
3:	add.l	%d1,%d0
	jra	1b
4:	move.l	%d1,%d0
	move.l	(%sp)+,%d3
	move.l	%a1,%d2
	rts
