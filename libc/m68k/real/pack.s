| Between reals and the IEEE formats; see real.h.
	.include "prelude.i"
	.include "real.i"

	.set	X,4

| Puts the biased exponent in a1, and the sign in place.
	.macro	unpack_top gap
	move.w	X(%sp),%d0
	add.w	%d0,%d0
	scs	%d1
	neg.b	%d1
	move.b	%d1,NEGATIVE(%a0)
	lsr.w	#\gap+1,%d0
	move.w	%d0,%a1
	.endm

| Finishes a number whose fraction field is just below the top bit of d0:d1.
	.macro	unpack bias
	cmp.w	#2*\bias+1,%a1
	jeq	2f
	cmp.w	#0,%a1
	jeq	4f
	lea	1-\bias(%a1),%a1
1:	bset	#31,%d0
	return_real
2:	move.w	#NAN_EXPONENT,%a1
	add.l	%d1,%d1
	addx.l	%d0,%d0
	jne	1b
	move.w	#INFINITE_EXPONENT,%a1
	jra	1b
4:	move.w	#2-\bias,%a1
	jmp	__cc68k_normalize
	.endm

	function __from_double
	unpack_top 4
	move.l	X+4(%sp),%d1
	ror.l	#5,%d1
	move.w	%d1,4(%a0)
	swap	%d1
	and.w	#0xf800,%d1
	move.w	%d1,6(%a0)
	move.l	X(%sp),%d0
	lsr.l	#5,%d0
	swap	%d0
	move.l	X+2(%sp),%d1
	lsr.l	#5,%d1
	move.w	%d1,%d0
	move.l	4(%a0),%d1
	unpack	1023

	function __from_float
	unpack_top 7
	move.l	X(%sp),%d0
	lsl.l	#8,%d0
	moveq	#0,%d1
	unpack	127

| Starts the packing of a format, and goes on with the sign and the exponent field, less the hidden bit's one, in a1.
	.macro	pack format, bias, gap
	.section .text.__to_\format,"ax"
| Too small, too large, or not a number. The argument is changed to one that packs rightly.
5:	tst.w	%d0
	jpl	6f
	movem.l	%d2-%d3,-(%sp)
	neg.w	%d0
	movem.l	8+X(%sp),%d2-%d3
	shift_sticky %d0, %d2, %d3, %d1
	movem.l	%d2-%d3,8+X(%sp)
	movem.l	(%sp)+,%d2-%d3
	moveq	#0,%d0
	jra	.Lpack_\format
6:	moveq	#0,%d1
	cmp.w	#NAN_EXPONENT,X+EXPONENT(%sp)
	jne	7f
	move.l	X(%sp),%d1
	lsr.l	#1,%d1
7:	clr.b	%d1
	move.l	%d1,X(%sp)
	clr.l	X+4(%sp)
	move.w	#2*\bias+1,%d0
	jra	.Lpack_\format
	entry	__to_\format
	move.w	X+EXPONENT(%sp),%d0
	add.w	#\bias-2,%d0
	cmp.w	#2*\bias,%d0
	jcc	5b
.Lpack_\format:
	lsl.w	#\gap,%d0
	tst.b	X+NEGATIVE(%sp)
	jeq	1f
	or.w	#0x8000,%d0
1:	swap	%d0
	clr.w	%d0
	move.l	%d0,%a1
	.endm

	pack	double, 1023, 4
	move.l	X+2(%sp),%d1
	lsl.l	#5,%d1
	move.w	X+6(%sp),%d0
	rol.w	#5,%d0
	move.w	%d0,%a0
	and.w	#31,%d0
	or.w	%d0,%d1
	move.w	%a0,%d0
	jpl	1f
	and.w	#0x7fe1,%d0		| a half rounds up if any of these bits is set
	jeq	1f
	addq.l	#1,%d1
	jcc	1f
	addq.l	#1,%a1
1:	move.l	X(%sp),%d0
	lsr.l	#8,%d0
	lsr.l	#3,%d0
	add.l	%a1,%d0
	rts

	pack	float, 127, 7
	move.l	X(%sp),%d0
	move.w	%d0,%d1
	lsr.l	#8,%d0
	jcc	2f
	and.w	#0x17f,%d1
	jne	1f
	tst.l	X+4(%sp)
	jeq	2f
1:	addq.l	#1,%d0
2:	add.l	%a1,%d0
	rts

| Well inside the range there is no error to report.
	.macro	result format, bias
	function __\format\()_result
	move.w	X+EXPONENT(%sp),%d0
	add.w	#\bias-2,%d0
	cmp.w	#2*\bias-1,%d0
	jcs	.Lpack_\format
	jmp	__checked_\format
	.endm

	result	double, 1023
	result	float, 127
