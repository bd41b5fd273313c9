| Float arithmetic on normal numbers and zeros. The rest goes to the __general functions.
| d2 and d3 wait in a0 and a1. A mantissa is added to a packed exponent, so its hidden bit counts as one more.
	.include "prelude.i"

	.set	EXPONENT,0x7f80		| in the high word
	.set	UNIT,0x80
	.set	FRACTION,0x7fffff
	.set	HIDDEN,0x800000

	.macro	save
	move.l	%d2,%a0
	move.l	%d3,%a1
	.endm

	.macro	restore
	move.l	%a0,%d2
	move.l	%a1,%d3
	.endm

| Shifts the mantissa of d1 right by d2 into d3, and leaves in d1 the bits that fell off. Then splits d0 into its
| fraction, and its sign and exponent in d2.
	.macro	align
	and.l	#FRACTION,%d1
	bset	#23,%d1
	move.l	%d1,%d3
	lsr.l	%d2,%d3
	ror.l	%d2,%d1
	eor.l	%d3,%d1
	move.l	%d0,%d2
	and.l	#FRACTION,%d0
	eor.l	%d0,%d2
	.endm

| Returns d2 + d0, rounded by the bits in d1.
	.macro	round_sum
	add.l	%d1,%d1
	jne	1f
	moveq	#1,%d1			| a tie rounds up only from an odd number
	and.w	%d0,%d1
	jne	1f
	add.w	%d1,%d1
1:	addx.l	%d2,%d0
	restore
	rts
	.endm

| Returns the result of a general function for d0 and d1.
	.macro	defer function
	restore
	movem.l	%d0-%d1,-(%sp)
	jsr	\function
	addq.l	#8,%sp
	rts
	.endm

	function __addsf3
	movem.l	4(%sp),%d0-%d1
	jra	__cc68k_addsf3
	entry	__subsf3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_subsf3
	bchg	#31,%d1
	entry	__cc68k_addsf3
	save
	move.l	%d0,%d2
	move.l	%d1,%d3
	add.l	%d2,%d2
	add.l	%d3,%d3
	cmp.l	%d3,%d2
	jcc	1f
	exg	%d0,%d1
	exg	%d2,%d3
| With the larger exponent from 26 to 253, the sum is normal or zero, and a subnormal addend is too small to count.
1:	swap	%d2
	swap	%d3
	cmp.w	#26<<8,%d2
	jcs	.Ladd_unusual
	cmp.w	#254<<8,%d2
	jcc	.Ladd_unusual
	st	%d2
	sub.w	%d3,%d2
	lsr.w	#8,%d2
	cmp.w	#25,%d2
	jhi	.Ladd_done
	move.l	%d0,%d3
	eor.l	%d1,%d3
	jmi	.Lsubtract
	align
	add.l	%d3,%d0
	cmp.l	#FRACTION,%d0
	jls	2f
	add.l	#HIDDEN,%d0
	lsr.l	#1,%d0
	roxr.l	#1,%d1
2:	round_sum
.Ladd_unusual:
	tst.l	%d2
	jne	1f
	and.l	%d1,%d0			| two zeros
.Ladd_done:
	restore
	rts
1:	defer	__general_addsf3
.Lsubtract:
	align
	neg.l	%d1
	subx.l	%d3,%d0
	jcc	2f
	move.l	#HIDDEN,%d3
	add.l	%d3,%d0
	sub.l	%d3,%d2
	sub.l	%d3,%d2
	add.l	%d1,%d1
	addx.l	%d0,%d0
	cmp.l	%d3,%d0
	jcs	.Lcancelled
2:	round_sum
| More than one bit has cancelled, so the difference is exact.
.Lcancelled:
	tst.l	%d0
	jeq	.Ladd_done
	moveq	#-1,%d1
	jra	2f
1:	lsl.l	#8,%d0
	subq.w	#8,%d1
2:	cmp.l	#HIDDEN>>8,%d0
	jcs	1b
3:	add.l	%d0,%d0
	cmp.l	%d3,%d0
	dbcc	%d1,3b
	lsl.w	#7,%d1
	swap	%d2
	add.w	%d1,%d2
	swap	%d2
	add.l	%d2,%d0
	restore
	rts

| From the high words in d0.w and d1.w, puts the exponents in d3 and d2.
	.macro	exponents unusual
	move.w	#EXPONENT,%d2
	move.w	%d0,%d3
	and.w	%d2,%d3
	jeq	\unusual
	cmp.w	%d2,%d3
	jeq	\unusual
	and.w	%d1,%d2
	jeq	\unusual
	cmp.w	#EXPONENT,%d2
	jeq	\unusual
	.endm

| Checks the exponent in d3.w, which may yet grow by two, and moves it to the high word with the result's sign.
	.macro	sign_and_exponent general
	cmp.w	#252*UNIT,%d3
	jhi	\general
	move.w	%d0,%d2
	eor.w	%d1,%d2
	and.w	#0x8000,%d2
	or.w	%d2,%d3
	swap	%d3
	.endm

	.macro	return_zero
	eor.w	%d1,%d0
	swap	%d0
	and.l	#0x80000000,%d0
	restore
	rts
	.endm

| The operands' words are swapped here.
	.section .text.__mulsf3,"ax"
.Lmultiply_unusual:
	move.w	%d0,%d2
	move.l	%d1,%d3
	add.w	%d3,%d3
	tst.l	%d3
	jeq	1f
	move.w	%d1,%d2
	move.l	%d0,%d3
	add.w	%d3,%d3
	tst.l	%d3
	jne	.Lmultiply_generally
1:	not.w	%d2			| one is zero, and this is the other
	and.w	#EXPONENT,%d2
	jeq	.Lmultiply_generally
	return_zero
.Lmultiply_generally:
	swap	%d0
	swap	%d1
	defer	__general_mulsf3
	entry	__mulsf3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_mulsf3
	save
	swap	%d0
	swap	%d1
	exponents .Lmultiply_unusual
	add.w	%d2,%d3
	sub.w	#128*UNIT,%d3
	sign_and_exponent .Lmultiply_generally
	moveq	#127,%d2
	and.w	%d2,%d0
	and.w	%d2,%d1
	tas	%d0
	tas	%d1
	move.w	%d0,%d2
	mulu.w	%d1,%d2
	move.w	%d2,%d3			| the product of the high words
	move.w	%d0,%d2
	swap	%d0
	cmp.l	#0xffff,%d1
	jls	.Lshort_factor
	move.w	%d1,-(%sp)
	swap	%d1
	mulu.w	%d1,%d2
	mulu.w	%d0,%d1
	mulu.w	(%sp)+,%d0
	add.l	%d2,%d0
.Lsum_products:
	move.w	%d1,%d2			| what lies below the product's top 32 bits
	move.w	%d3,%d1
	swap	%d1
	add.l	%d1,%d0
	jmi	1f
	add.l	%d0,%d0
	jra	2f
1:	add.l	#HIDDEN,%d3
2:	move.b	%d0,%d1
	lsr.l	#8,%d0
	jcc	4f
	add.b	%d1,%d1
	jne	3f
	tst.w	%d2
	jne	3f
	btst	#0,%d0
	jeq	4f
3:	addq.l	#1,%d0
4:	clr.w	%d3
	add.l	%d3,%d0
	restore
	rts
.Lshort_factor:
	mulu.w	%d1,%d0
	moveq	#0,%d1
	jra	.Lsum_products

| Two digits of long division. The second is at most two too large, which matters only if it is next to a half.
| A quotient is never a tie.
	.section .text.__divsf3,"ax"
.Ldivide_unusual:
	move.l	4(%sp),%d2
	add.l	%d2,%d2
	jne	.Ldivide_generally
	move.w	%d1,%d2
	and.w	#EXPONENT,%d2
	jeq	.Ldivide_generally
	cmp.w	#EXPONENT,%d2
	jeq	.Ldivide_generally
	return_zero
.Ldivide_generally:
	restore
	jmp	__general_divsf3
	entry	__divsf3
	save
	move.w	4(%sp),%d0
	move.w	8(%sp),%d1
	exponents .Ldivide_unusual
	sub.w	%d2,%d3
	add.w	#125*UNIT,%d3
	sign_and_exponent .Ldivide_generally
	move.l	4(%sp),%d0
	move.l	8(%sp),%d2
	lsl.l	#8,%d0
	lsl.l	#8,%d2
	bset	#31,%d0
	bset	#31,%d2
	cmp.l	%d2,%d0
	jcs	2f
	lsr.l	#1,%d0
	add.l	#HIDDEN,%d3
2:	swap	%d2
	move.w	%d2,%d3
	swap	%d2
	divu.w	%d3,%d0
	jvs	.Ldivide_generally
	move.w	%d0,%d1
	move.w	%d0,-(%sp)
	clr.w	%d0
	mulu.w	%d2,%d1
	sub.l	%d1,%d0
	jcc	4f
3:	subq.w	#1,(%sp)
	add.l	%d2,%d0
	jcc	3b
4:	move.w	(%sp)+,%d1
	divu.w	%d3,%d0
	jvs	.Ldivide_generally
	cmp.b	#-126,%d0
	jlt	.Ldivide_generally
	swap	%d0
	move.w	%d1,%d0
	swap	%d0
	clr.w	%d3
	lsr.l	#8,%d0
	addx.l	%d3,%d0
	restore
	rts
