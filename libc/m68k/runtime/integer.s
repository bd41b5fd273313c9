| 32-bit multiplication and division. The compiler calls the __cc68k functions, which compute d0 = d0 op d1 and
| change only d0 and d1; libgcc's names take their operands from the stack. Comments show registers as high:low words.
	.include "prelude.i"

| d0 = cross << 16 + the product of d1's two words, where cross is d0.w.
	.macro	add_low_product
	swap	%d0
	move.w	%d1,%d0
	swap	%d1
	mulu.w	%d0,%d1
	clr.w	%d0
	add.l	%d1,%d0
	rts
	.endm

| A high word of 0 or -1 needs no multiplication.
	function __mulsi3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_mul
	swap	%d1
	tst.w	%d1
	jne	.Lb_wide
	move.w	%d0,%d1
	swap	%d1			| a0:b0
	swap	%d0			| a0:a1
	tst.w	%d0
	jne	.Lone_wide
	swap	%d0
	mulu.w	%d1,%d0
	rts
.Lb_wide:
	swap	%d0
	tst.w	%d0
	jne	.Lboth_wide
	move.w	%d1,%d0
	swap	%d0
	move.w	%d0,%d1			| b0:a0
	swap	%d0			| a0:b1
.Lone_wide:
	cmp.w	#-1,%d0
	jeq	1f
	mulu.w	%d1,%d0
	add_low_product
1:	move.w	%d1,%d0
	neg.w	%d0
	add_low_product
.Lboth_wide:
	cmp.w	%d0,%d1
	jeq	.Lsame_high_words
.Lthree_products:
	move.l	%d1,-(%sp)
	swap	%d0
	mulu.w	%d0,%d1
	swap	%d1
	move.w	%d0,%d1			| (a0 * b1):a0
	swap	%d0
	mulu.w	(%sp),%d0
	swap	%d0
	clr.w	%d0
	add.l	%d1,%d0
	clr.w	%d0
	mulu.w	(%sp),%d1
	addq.l	#4,%sp
	add.l	%d1,%d0
	rts
.Lsame_high_words:
	cmp.w	#-1,%d0
	jne	.Lthree_products
	swap	%d0
	move.w	%d0,%d1			| b0:a0
	swap	%d1
	add.w	%d1,%d0
	neg.w	%d0
	add_low_product

| Returns d0 / d1, after the instruction `finish`. `wide` takes a divisor of more than 16 bits, with its words swapped.
	.macro	quotient wide, finish
	swap	%d1
	tst.w	%d1
	jne	\wide
	swap	%d1
	divu.w	%d1,%d0
	jvs	1f
	move.w	%d0,%d1
	move.l	%d1,%d0
	\finish
	rts
1:	swap	%d1
	move.w	%d0,%d1
	swap	%d1			| a0:b
	clr.w	%d0
	swap	%d0
	divu.w	%d1,%d0			| r:q1
	swap	%d1
	eor.w	%d0,%d1
	eor.w	%d1,%d0			| r:a0
	eor.w	%d0,%d1
	swap	%d1			| q1:b
	divu.w	%d1,%d0
	move.w	%d0,%d1
	move.l	%d1,%d0
	\finish
	rts
	.endm

	.macro	remainder wide, finish
	swap	%d1
	tst.w	%d1
	jne	\wide
	swap	%d1
	divu.w	%d1,%d0
	jvc	1f
	swap	%d1
	move.w	%d0,%d1
	swap	%d1			| a0:b
	clr.w	%d0
	swap	%d0
	divu.w	%d1,%d0
	swap	%d1
	move.w	%d1,%d0			| r:a0
	swap	%d1
	divu.w	%d1,%d0
1:	clr.w	%d0
	swap	%d0
	\finish
	rts
	.endm

	function __udivsi3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_udiv
	quotient 2f
2:	swap	%d1
	bsr	__cc68k_divide_wide
	move.l	%d1,%d0
	rts

	function __divsi3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_sdiv
	tst.l	%d0
	jmi	.Lnegate_dividend
.Lpositive_quotient:
	quotient 2f
2:	swap	%d1
	jpl	3f
	neg.l	%d1
	jpl	.Lnegative_quotient
	jra	4f			| the least number is its own negation
3:	bsr	__cc68k_divide_wide
	move.l	%d1,%d0
	rts
.Lnegate_dividend:
	neg.l	%d0
.Lnegative_quotient:
	quotient 2f, "neg.l %d0"
2:	swap	%d1
	jpl	4f
	neg.l	%d1
	jpl	.Lpositive_quotient
	jra	3b
4:	bsr	__cc68k_divide_wide
	move.l	%d1,%d0
	neg.l	%d0
	rts

	function __umodsi3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_umod
	remainder 2f
2:	swap	%d1
	jra	__cc68k_divide_wide

	function __modsi3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_smod
	tst.l	%d0
	jmi	4f
3:	remainder 2f
2:	swap	%d1
	jpl	__cc68k_divide_wide
	neg.l	%d1
	jpl	3b
	rts
4:	neg.l	%d0
3:	remainder 2f, "neg.l %d0"
2:	swap	%d1
	jpl	5f
	neg.l	%d1
	jpl	3b
5:	bsr	__cc68k_divide_wide
	neg.l	%d0
	rts

	.macro	narrow_by bits
	cmp.l	#0x10000<<\bits,%d3
	jcs	1f
	lsr.l	#\bits,%d2
	lsr.l	#\bits,%d3
1:
	.endm

| Divides d0 by d1 >= 2^16. The remainder goes to d0 and the quotient to d1; nothing else changes.
| With both shifted until the divisor fits a word, divu gives the quotient or one more.
	function __cc68k_divide_wide
	cmp.l	%d1,%d0
	jcc	2f
	moveq	#0,%d1
	rts
2:	move.l	%d2,-(%sp)
	move.l	%d3,-(%sp)
	move.l	%d0,%d2
	move.l	%d1,%d3
	narrow_by 8
	narrow_by 4
	narrow_by 2
	narrow_by 1
	lsr.l	#1,%d2
	lsr.l	#1,%d3
	divu.w	%d3,%d2
	subq.w	#1,%d2
	move.l	%d1,%d3
	swap	%d3
	mulu.w	%d2,%d3
	swap	%d3
	clr.w	%d3
	sub.l	%d3,%d0
	move.w	%d1,%d3
	mulu.w	%d2,%d3
	sub.l	%d3,%d0
	cmp.l	%d1,%d0
	jcs	3f
	sub.l	%d1,%d0
	addq.w	#1,%d2
3:	moveq	#0,%d1
	move.w	%d2,%d1
	move.l	(%sp)+,%d3
	move.l	(%sp)+,%d2
	rts
