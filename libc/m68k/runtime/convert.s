| Conversions among float, double and 32-bit integers.
	.include "prelude.i"

	.set	REBIAS,(1023-127)<<20

	function __extendsfdf2
	move.l	4(%sp),%d0
	move.l	%d0,%d1
	add.l	%d1,%d1
	jeq	1f
	add.l	#0x01000000,%d1
	cmp.l	#0x02000000,%d1
	jcs	2f
	moveq	#7,%d1
	and.w	%d0,%d1
	ror.l	#3,%d1
	asr.l	#3,%d0
	and.l	#0x8fffffff,%d0
	add.l	#REBIAS,%d0
1:	rts
2:	jmp	__general_extendsfdf2

	function __truncdfsf2
	move.l	4(%sp),%d0
	add.l	%d0,%d0
	sub.l	#2*REBIAS+(1<<21),%d0
	cmp.l	#254<<21,%d0
	jcc	3f
	move.l	8(%sp),%d1
	add.l	%d1,%d1
	jcc	1f
	addq.l	#1,%d0
1:	.rept	2
	add.l	%d1,%d1
	addx.l	%d0,%d0
	.endr
	add.l	#1<<23,%d0
	add.l	%d1,%d1
	jcc	2f
	jne	1f
	btst	#0,%d0
	jeq	2f
1:	addq.l	#1,%d0
2:	tst.w	4(%sp)
	jpl	1f
	bset	#31,%d0
1:	rts
3:	move.l	4(%sp),%d0
	move.l	%d0,%d1
	add.l	%d1,%d1
	or.l	8(%sp),%d1
	jeq	1b
	jmp	__general_truncdfsf2

| The two entries for a signed and an unsigned integer. They leave the nonzero magnitude in d0, and in d1 the sign and
| the exponent of its bit 15. Zero returns at once.
	.macro	from_integer signed, unsigned, bias
	function __\unsigned
	move.l	4(%sp),%d0
	entry	__cc68k_\unsigned
	tst.l	%d0
	jne	2f
1:	moveq	#0,%d1
	rts
	entry	__\signed
	move.l	4(%sp),%d0
	entry	__cc68k_\signed
	tst.l	%d0
	jgt	2f
	jeq	1b
	neg.l	%d0
	move.w	#2*(\bias+1)+\bias+15,%d1
	jra	3f
2:	move.w	#\bias+15,%d1
3:
	.endm

| Shifts the word d0 left until its top one falls out, then joins the exponent to it, and shifts both left by `gap`.
	.macro	pack_word gap
	cmp.w	#0xff,%d0
	jhi	4f
	lsl.w	#8,%d0
	subq.w	#8,%d1
4:	add.w	%d0,%d0
	dbcs	%d1,4b
	swap	%d0
	move.w	%d1,%d0
	swap	%d0
	lsl.l	#\gap,%d0
	.endm

	.macro	normalize_long
	add.w	#16,%d1
	cmp.l	#0xffffff,%d0
	jhi	6f
	lsl.l	#8,%d0
	subq.w	#8,%d1
6:	add.l	%d0,%d0
	dbcs	%d1,6b
	.endm

	from_integer floatsisf, floatunsisf, 127
	cmp.l	#0xffff,%d0
	jhi	5f
	pack_word 7
	rts
5:	normalize_long
	swap	%d1
	move.w	%d0,%d1
	and.w	#0x2ff,%d1		| a half rounds up if any of these bits is set
	move.w	%d1,%a0
	clr.w	%d1
	lsl.l	#7,%d1
	lsr.l	#8,%d0
	lsr.l	#1,%d0
	exg	%d1,%a0
	tst.w	%d1
	exg	%d1,%a0
	jeq	7f
	addx.l	%d1,%d0
	rts
7:	add.l	%d1,%d0
	rts

	from_integer floatsidf, floatunsidf, 1023
	cmp.l	#0xffff,%d0
	jhi	5f
	pack_word 4
	moveq	#0,%d1
	rts
5:	normalize_long
	move.w	%d0,%a0
	move.w	%d1,%d0
	swap	%d0
	lsl.l	#4,%d0
	moveq	#0,%d1
	move.w	%a0,%d1
	lsl.l	#4,%d1
	swap	%d1
	or.w	%d1,%d0
	clr.w	%d1
	rts

| Truncates to an integer of `bits` bits, and saturates beyond them. `top_word` and `top_long` load the first 16 or 32
| bits of the mantissa into d0, with any value for the hidden bit.
	.macro	to_integer name, bits, gap, bias, top_word, top_long
	function \name
	move.w	4(%sp),%d1
	add.w	%d1,%d1
	lsr.w	#\gap+1,%d1
	sub.w	#\bias+15,%d1
	jgt	3f
	neg.w	%d1
	cmp.w	#15,%d1
	jhi	2f
	\top_word
	or.w	#0x8000,%d0
	lsr.w	%d1,%d0
	moveq	#0,%d1
	move.w	%d0,%d1
	move.l	%d1,%d0
	tst.w	4(%sp)
	jmi	1f
	rts
1:	neg.l	%d0
	rts
2:	moveq	#0,%d0
	rts
3:	cmp.w	#\bits-16,%d1
	jgt	4f
	\top_long
	bset	#31,%d0
	neg.w	%d1
	add.w	#16,%d1
	lsr.l	%d1,%d0
	tst.w	4(%sp)
	jmi	1b
	rts
4:	move.l	#0xffffffff>>(32-\bits),%d0
	tst.w	4(%sp)
	jpl	5f
	not.l	%d0
5:	rts
	.endm

	.macro	float_word
	move.l	4(%sp),%d0
	lsr.l	#8,%d0
	.endm

	.macro	float_long
	move.l	4(%sp),%d0
	lsl.l	#8,%d0
	.endm

	.macro	double_word
	move.l	4(%sp),%d0
	lsr.l	#5,%d0
	.endm

	.macro	double_long
	move.w	%d1,%a0
	double_word
	swap	%d0
	move.l	6(%sp),%d1
	lsr.l	#5,%d1
	move.w	%d1,%d0
	move.w	%a0,%d1
	.endm

	to_integer __fixsfsi, 31, 7, 127, float_word, float_long
	to_integer __fixunssfsi, 32, 7, 127, float_word, float_long
	to_integer __fixdfsi, 31, 4, 1023, double_word, double_long
	to_integer __fixunsdfsi, 32, 4, 1023, double_word, double_long
