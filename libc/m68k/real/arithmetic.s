| Arithmetic on reals; see real.h.
	.include "prelude.i"
	.include "real.i"

	.set	A,4
	.set	B,A+REAL_SIZE

	function __from_integer
	move.w	#64,%a1
	clr.w	NEGATIVE(%a0)
	move.l	8(%sp),%d1
	move.l	4(%sp),%d0
	jpl	__cc68k_normalize
	addq.b	#1,NEGATIVE(%a0)
	neg.l	%d1
	negx.l	%d0
	jra	__cc68k_normalize
	entry	__normalized
	movem.l	4(%sp),%d0-%d1
	move.w	10+INT(%sp),%a1
	move.b	11+2*INT(%sp),NEGATIVE(%a0)
| Like return_real, for any mantissa.
	entry	__cc68k_normalize
1:	tst.l	%d0
	jmi	5f
	jeq	6f
	cmp.l	#0xffffff,%d0
	jhi	4f
	cmp.l	#0xffff,%d0
	jhi	3f
	word_left %d0, %d1
	lea	-16(%a1),%a1
	jra	1b
3:	lsl.l	#8,%d0
	rol.l	#8,%d1
	move.b	%d1,%d0
	clr.b	%d1
	subq.l	#8,%a1
	jra	1b
4:	subq.l	#1,%a1
	add.l	%d1,%d1
	addx.l	%d0,%d0
	jpl	4b
5:	return_real
6:	lea	-32(%a1),%a1
	exg	%d0,%d1
	tst.l	%d0
	jne	1b
	move.w	#ZERO_EXPONENT,%a1
	jra	5b

	.macro	compare_signs saved, scratch
	move.b	\saved+A+NEGATIVE(%sp),\scratch
	cmp.b	\saved+B+NEGATIVE(%sp),\scratch
	.endm

	function __subtract
	eor.b	#1,B+NEGATIVE(%sp)
	entry	__add
	movem.l	%d2-%d5,-(%sp)
	movem.l	16+A(%sp),%d0-%d1/%d4
	movem.l	16+B(%sp),%d2-%d3/%d5
	cmp.l	%d5,%d4
	jge	1f
	exg	%d0,%d2
	exg	%d1,%d3
	exg	%d4,%d5
1:	move.w	%d4,NEGATIVE(%a0)
	swap	%d4
	swap	%d5
	move.w	%d4,%a1
	cmp.w	#INFINITE_EXPONENT,%d4
	jge	.Lkeep_larger
	cmp.w	#ZERO_EXPONENT,%d5
	jeq	.Lkeep_larger
	sub.w	%d5,%d4
	jeq	5f
	shift_sticky %d4, %d2, %d3, %d5
5:	compare_signs 16, %d5
	jne	.Ldifference
	add.l	%d3,%d1
	addx.l	%d2,%d0
	jcc	.Lreturn_sum
	addq.l	#1,%a1
	roxr.l	#1,%d0
	roxr.l	#1,%d1
	jcc	.Lreturn_sum
	or.w	#1,%d1
.Lreturn_sum:
	movem.l	(%sp)+,%d2-%d5
	return_real
.Ldifference:
	sub.l	%d3,%d1
	subx.l	%d2,%d0
	jeq	2f
	jcc	1f
	neg.l	%d1
	negx.l	%d0
	eor.b	#1,NEGATIVE(%a0)
1:	movem.l	(%sp)+,%d2-%d5
	jra	__cc68k_normalize
2:	clr.b	NEGATIVE(%a0)
	jra	1b
| Only opposite zeros and opposite infinities give something else.
.Lkeep_larger:
	cmp.w	%d4,%d5
	jne	.Lreturn_sum
	compare_signs 16, %d5
	jeq	.Lreturn_sum
	clr.b	NEGATIVE(%a0)
	cmp.w	#INFINITE_EXPONENT,%d4
	jne	.Lreturn_sum
	move.w	#NAN_EXPONENT,%a1
	jra	.Lreturn_sum

| Sets the result's sign, and leaves the exponents in d0 and d1.
	.macro	start_product special
	move.b	A+NEGATIVE(%sp),%d0
	move.b	B+NEGATIVE(%sp),%d1
	eor.b	%d1,%d0
	move.b	%d0,NEGATIVE(%a0)
	.irp	operand,A,B
	move.w	%d1,%d0
	move.w	\operand+EXPONENT(%sp),%d1
	cmp.w	#ZERO_EXPONENT,%d1
	jeq	\special
	cmp.w	#INFINITE_EXPONENT,%d1
	jge	\special
	.endr
	.endm

| Pushes the two mantissas, which are `depth` bytes further away than on entry.
	.macro	push_mantissas depth
	move.l	\depth+B+4(%sp),-(%sp)
	move.l	\depth+B+4(%sp),-(%sp)
	move.l	\depth+A+12(%sp),-(%sp)
	move.l	\depth+A+12(%sp),-(%sp)
	.endm

	function __multiply
	start_product .Lmultiply_special
	add.w	%d1,%d0
	move.w	%d0,EXPONENT(%a0)
	move.l	%a0,-(%sp)
	move.l	%a0,-(%sp)		| the result lends its mantissa to the low half
	push_mantissas 8
	jsr	__multiply_exactly
	lea	20(%sp),%sp
	move.l	(%sp)+,%a0
	tst.l	%d0
	jmi	1f
	subq.w	#1,EXPONENT(%a0)
	add.l	%d1,%d1
	addx.l	%d0,%d0
1:	tst.l	(%a0)
	jne	2f
	tst.l	4(%a0)
	jeq	3f
2:	or.w	#1,%d1
3:	movem.l	%d0-%d1,(%a0)
	move.l	%a0,%d0
	rts
.Lmultiply_special:
	lea	A(%sp),%a1
	move.w	EXPONENT(%a1),%d0
	cmp.w	#NAN_EXPONENT,%d0
	jeq	.Lcopy_nan
	lea	B(%sp),%a1
	move.w	EXPONENT(%a1),%d1
	cmp.w	#NAN_EXPONENT,%d1
	jeq	.Lcopy_nan
	move.w	#INFINITE_EXPONENT,%a1
	add.w	%d1,%d0			| its sign tells a zero from an infinity
	jmi	2f
	jne	1f
	move.w	#NAN_EXPONENT,%a1
	clr.b	NEGATIVE(%a0)
1:	move.l	#0x80000000,%d0
	jra	3f
2:	move.w	#ZERO_EXPONENT,%a1
	moveq	#0,%d0
3:	moveq	#0,%d1
	return_real
.Lcopy_nan:
	move.l	%a0,%d0
	.rept	REAL_SIZE/4
	move.l	(%a1)+,(%a0)+
	.endr
	rts

	function __divide
	start_product .Ldivide_special
	sub.w	%d1,%d0
	move.w	%d0,%a1
	movem.l	%d2-%d7/%a0,-(%sp)
	movem.l	28+A(%sp),%d0-%d1
	movem.l	28+B(%sp),%d2-%d3
	cmp.l	%d2,%d0
	jne	1f
	cmp.l	%d3,%d1
1:	jcs	2f
	lsr.l	#1,%d0
	roxr.l	#1,%d1
	addq.l	#1,%a1
2:	move.w	%a1,EXPONENT(%a0)
	jsr	__cc68k_divide_fractions
	or.l	%d3,%d2
	jeq	3f
	or.w	#1,%d1
3:	movem.l	(%sp)+,%d2-%d7/%a0
	movem.l	%d0-%d1,(%a0)
	move.l	%a0,%d0
	rts
| Multiplies by the inverse. Zero and infinity are each other's, and an ordinary number's exponent hardly matters.
.Ldivide_special:
	cmp.w	#NAN_EXPONENT,B+EXPONENT(%sp)
	jeq	.Lmultiply_special
	neg.w	B+EXPONENT(%sp)
	jra	.Lmultiply_special
