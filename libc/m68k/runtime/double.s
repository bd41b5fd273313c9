| Double arithmetic on normal numbers and zeros. The rest goes to the __general functions.
| A mantissa is added to a packed exponent, so its hidden bit counts as one more.
	.include "prelude.i"

	.set	EXPONENT,0x7ff0		| in the high word
	.set	UNIT,0x10
	.set	FRACTION,0xfffff	| in the high long
	.set	HIDDEN,0x100000

	.macro	restore_adding
	move.l	(%sp)+,%d5
	move.l	(%sp)+,%d4
	move.l	%a0,%d2
	move.l	%a1,%d3
	.endm

| Shifts the mantissa of d2:d3 right by d4 < 32 into d5:d4, and leaves in d3 the bits that fell off.
	.macro	shift_addend
	ror.l	%d4,%d2
	ror.l	%d4,%d3
	moveq	#-1,%d5
	lsr.l	%d4,%d5
	move.l	%d5,%d4
	and.l	%d3,%d4
	eor.l	%d4,%d3
	and.l	%d2,%d5
	eor.l	%d5,%d2
	or.l	%d2,%d4
	.endm

| The same for any distance. Then splits d0 into its fraction, and its sign and exponent in d2.
	.macro	align
	and.l	#FRACTION,%d2
	bset	#20,%d2
	lsr.w	#4,%d4
	jeq	2f
	cmp.w	#32,%d4
	jcs	3f
	sub.w	#32,%d4
	shift_addend
	tst.l	%d3
	jeq	1f
	or.w	#2,%d4			| sticks through a shift either way
1:	move.l	%d4,%d3
	move.l	%d5,%d4
	moveq	#0,%d5
	jra	4f
2:	move.l	%d2,%d5
	move.l	%d3,%d4
	moveq	#0,%d3
	jra	4f
3:	shift_addend
4:	move.l	%d0,%d2
	and.l	#FRACTION,%d0
	eor.l	%d0,%d2
	.endm

| Adds `top` to d0, and rounds d0:d1 by the bits in `guard`.
	.macro	round top, guard
	add.l	\top,%d0
	add.l	\guard,\guard
	jcc	2f
	jne	1f
	btst	#0,%d1
	jeq	2f
1:	addq.l	#1,%d1
	jcc	2f
	addq.l	#1,%d0
2:
	.endm

	.section .text.__adddf3,"ax"
.Ladd_unusual:
	move.l	%d0,%d4
	or.l	%d2,%d4
	add.l	%d4,%d4
	or.l	%d1,%d4
	or.l	%d3,%d4
	jeq	1f
	movem.l	%d0-%d3/%a0-%a1,-(%sp)
	jsr	__general_adddf3
	lea	16(%sp),%sp
	movem.l	(%sp)+,%a0-%a1
	jra	.Ladd_done
1:	and.l	%d2,%d0			| two zeros
.Ladd_done:
	restore_adding
	rts
	entry	__adddf3
	movem.l	4(%sp),%d0-%d1/%a0-%a1
	jra	__cc68k_adddf3
	entry	__subdf3
	movem.l	4(%sp),%d0-%d1/%a0-%a1
	entry	__cc68k_subdf3
	add.l	#0x80000000,%a0
	entry	__cc68k_adddf3
	exg	%d2,%a0
	exg	%d3,%a1
	move.l	%d4,-(%sp)
	move.l	%d5,-(%sp)
	move.l	%d0,%d4
	move.l	%d2,%d5
	swap	%d4
	swap	%d5
	and.w	#EXPONENT,%d4
	and.w	#EXPONENT,%d5
	cmp.w	%d5,%d4
	jcc	1f
	exg	%d0,%d2
	exg	%d1,%d3
	exg	%d4,%d5
| With the larger exponent from 55 to 2045, the sum is normal or zero, and a subnormal addend is too small to count.
1:	cmp.w	#55*UNIT,%d4
	jcs	.Ladd_unusual
	cmp.w	#2046*UNIT,%d4
	jcc	.Ladd_unusual
	sub.w	%d5,%d4
	cmp.w	#54*UNIT,%d4
	jhi	.Ladd_done
	move.l	%d0,%d5
	eor.l	%d2,%d5
	jmi	.Lsubtract
	align
	add.l	%d4,%d1
	addx.l	%d5,%d0
	cmp.l	#FRACTION,%d0
	jls	5f
	add.l	#HIDDEN,%d0
	lsr.l	#1,%d0
	roxr.l	#1,%d1
	roxr.l	#1,%d3
	jcc	5f
	or.w	#1,%d3
5:	round	%d2, %d3
	restore_adding
	rts
.Lsubtract:
	align
	neg.l	%d3
	subx.l	%d4,%d1
	subx.l	%d5,%d0
	jcc	6f
	move.l	#HIDDEN,%d5
	sub.l	%d5,%d2
	sub.l	%d5,%d2
	add.l	%d5,%d0
	jpl	5f
	neg.l	%d1			| the exponents were equal, and the addend larger
	negx.l	%d0
	bchg	#31,%d2
5:	add.l	%d3,%d3
	addx.l	%d1,%d1
	addx.l	%d0,%d0
	cmp.l	%d5,%d0
	jcs	.Lcancelled
6:	round	%d2, %d3
	restore_adding
	rts
| More than one bit has cancelled, so the difference is exact.
.Lcancelled:
	moveq	#-1,%d4
	moveq	#HIDDEN>>16,%d3
1:	cmp.l	%d3,%d0
	jcc	2f
	word_left %d0, %d1
	sub.w	#16,%d4
	cmp.w	#-64,%d4
	jgt	1b
	jra	.Ladd_done		| nothing is left
2:	add.l	%d1,%d1
	addx.l	%d0,%d0
	cmp.l	%d5,%d0
	dbcc	%d4,2b
	lsl.w	#4,%d4
	swap	%d2
	add.w	%d4,%d2
	swap	%d2
	add.l	%d2,%d0
	restore_adding
	rts

| Puts the operands' exponents in d0 and d1.
	.macro	exponents unusual
	move.w	#EXPONENT,%d1
	move.w	4(%sp),%d0
	and.w	%d1,%d0
	jeq	\unusual
	cmp.w	%d1,%d0
	jeq	\unusual
	and.w	12(%sp),%d1
	jeq	\unusual
	cmp.w	#EXPONENT,%d1
	jeq	\unusual
	.endm

| Checks the exponent in d0.w, which may yet grow by two, and moves it to the high word with the result's sign.
	.macro	sign_and_exponent general
	cmp.w	#2044*UNIT,%d0
	jhi	\general
	move.w	4(%sp),%d1
	and.w	#0x8000,%d1
	add.w	12(%sp),%d1
	and.w	#0x8000,%d1
	or.w	%d1,%d0
	swap	%d0
	clr.w	%d0
	.endm

| Goes to `target` unless the operand at `offset` is zero.
	.macro	unless_zero offset, target
	move.l	\offset(%sp),%d1
	add.l	%d1,%d1
	or.l	\offset+4(%sp),%d1
	jne	\target
	.endm

	.macro	return_zero
	move.l	4(%sp),%d0
	move.l	12(%sp),%d1
	eor.l	%d1,%d0
	and.l	#0x80000000,%d0
	moveq	#0,%d1
	rts
	.endm

| The product is summed in columns of 16 bits, in d5 with its carries in d6.w. The words of a, shifted left by 11, are
| in d0 (the highest) to d3. Those of b are in a1 (the highest), and from 2(a0) on.
	.macro	term a, b
	move.w	\b,%d4
	mulu.w	\a,%d4
	add.l	%d4,%d5
	addx.w	%d7,%d6
	.endm

	.macro	next_column result
	move.w	%d5,\result
	move.w	%d6,%d5
	swap	%d5
	clr.w	%d6
	.endm

| For a b with this many leading words that are not zero. The result is d0:d1, and d3 has the next 32 bits.
| The two lowest columns are left out; with up to two words they are empty.
	.macro	product words
	moveq	#0,%d5
	.if	\words > 1
	move.w	2(%a0),%d5
	mulu.w	%d3,%d5
	.if	\words > 2
	term	%d2, 4(%a0)
	term	%d1, 6(%a0)
	.endif
	next_column %d7
	swap	%d7
	term	%d2, 2(%a0)
	.endif
	term	%d3, %a1
	.if	\words > 2
	term	%d1, 4(%a0)
	term	%d0, 6(%a0)
	.endif
	next_column %d3
	term	%d2, %a1
	.if	\words > 1
	term	%d1, 2(%a0)
	.endif
	.if	\words > 2
	term	%d0, 4(%a0)
	.endif
	next_column %d2
	term	%d1, %a1
	.if	\words > 1
	term	%d0, 2(%a0)
	.endif
	next_column %d1
	swap	%d1
	move.w	%d2,%d1
	move.w	%a1,%d4
	mulu.w	%d4,%d0
	add.l	%d5,%d0
	swap	%d3
	swap	%d7
	move.w	%d7,%d3
	move.l	#HIDDEN,%d4
	cmp.l	%d4,%d0
	jcc	1f
	sub.l	%d4,%d6
	add.l	%d3,%d3
	addx.l	%d1,%d1
	addx.l	%d0,%d0
1:	add.l	%d4,%d6
	.endm

	.section .text.__muldf3,"ax"
.Lmultiply_unusual:
	move.w	12(%sp),%d0
	unless_zero 4, 2f
1:	not.w	%d0
	and.w	#EXPONENT,%d0
	jeq	.Lmultiply_generally
	return_zero
2:	move.w	4(%sp),%d0
	unless_zero 12, .Lmultiply_generally
	jra	1b
.Lmultiply_generally:
	jmp	__general_muldf3
	entry	__muldf3
	exponents .Lmultiply_unusual
	add.w	%d1,%d0
	sub.w	#1024*UNIT,%d0
	sign_and_exponent .Lmultiply_generally
	lea	4(%sp),%a1
	lea	12(%sp),%a0
	movem.l	%d2-%d7,-(%sp)
	move.l	%d0,%d6
	move.l	4(%a0),%d5
	jeq	1f
	exg	%a0,%a1			| b is the shorter, if either is short
	move.l	4(%a0),%d5
1:	move.l	(%a1),%d0
	lsr.l	#5,%d0
	or.w	#0x8000,%d0
	move.l	2(%a1),%d1
	lsr.l	#5,%d1
	move.l	4(%a1),%d2
	ror.l	#5,%d2
	move.l	%d2,%d3
	swap	%d3
	and.w	#0xf800,%d3
	moveq	#UNIT-1,%d4
	and.w	(%a0),%d4
	move.w	%d4,%a1
	lea	UNIT(%a1),%a1
	moveq	#0,%d7
	tst.l	%d5
	jeq	.Lshort_factor
	product	4
| The missing columns may decide a result just below a half.
	move.l	%d3,%d4
	sub.l	#0x7ffb0000,%d4
	cmp.l	#0x50000,%d4
	jls	.Lundecided
.Lround_product:
	round	%d6, %d3
	movem.l	(%sp)+,%d2-%d7
	rts
.Lundecided:
	movem.l	(%sp)+,%d2-%d7
	jra	.Lmultiply_generally
.Lshort_factor:
	tst.w	2(%a0)
	jeq	2f
	product	2
	jra	.Lround_product
2:	product	1
	jra	.Lround_product

| The divisor is shifted left by 11, which makes the quotient 53 bits and one to round by. It is never a tie.
	.section .text.__divdf3,"ax"
.Ldivide_unusual:
	unless_zero 4, .Ldivide_generally
	move.w	12(%sp),%d0
	and.w	#EXPONENT,%d0
	jeq	.Ldivide_generally
	cmp.w	#EXPONENT,%d0
	jeq	.Ldivide_generally
	return_zero
.Ldivide_generally:
	jmp	__general_divdf3
	entry	__divdf3
	exponents .Ldivide_unusual
	sub.w	%d1,%d0
	add.w	#1021*UNIT,%d0
	sign_and_exponent .Ldivide_generally
	movem.l	%d0/%d2-%d7,-(%sp)
	movem.l	32(%sp),%d0-%d3
	move.l	#FRACTION,%d4
	and.l	%d4,%d0
	and.l	%d4,%d2
	addq.l	#1,%d4
	or.l	%d4,%d0
	or.l	%d4,%d2
	cmp.l	%d2,%d0
	jne	1f
	cmp.l	%d3,%d1
1:	jcc	2f
	add.l	%d1,%d1
	addx.l	%d0,%d0
	jra	3f
2:	add.w	#UNIT,(%sp)
3:	moveq	#11,%d4
	pair_left %d4, %d2, %d3, %d5
	jsr	__cc68k_divide_fractions
	move.l	(%sp)+,%d2
	moveq	#0,%d3
	lsr.l	#1,%d0
	roxr.l	#1,%d1
	addx.l	%d3,%d1
	addx.l	%d2,%d0
	movem.l	(%sp)+,%d2-%d7
	rts
