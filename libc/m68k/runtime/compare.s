| Floating comparisons. Each result compares with zero as the first operand does with the second. For a NaN it is a1,
| which fails the test that the function is named after. Numbers of one sign are ordered as their bits are.
	.include "prelude.i"

	.macro	if_either_above target
	cmp.l	%a0,%d0
	jhi	\target
	cmp.l	%a0,%d1
	jhi	\target
	.endm

	function __gtsf2
	entry	__gesf2
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_gtsf2
	entry	__cc68k_gesf2
	move.w	#-1,%a1
	jra	1f
	.irp	name,cmpsf2,eqsf2,nesf2,lesf2,ltsf2
	entry	__\name
	.endr
	movem.l	4(%sp),%d0-%d1
	.irp	name,eqsf2,nesf2,lesf2,ltsf2
	entry	__cc68k_\name
	.endr
	move.w	#1,%a1
1:	move.l	#0x7f800000,%a0
	tst.l	%d1
	jmi	3f
	tst.l	%d0
	jmi	2f
1:	if_either_above 9f
	sub.l	%d1,%d0
	rts
2:	bclr	#31,%d0			| negative against positive
	if_either_above 9f
	or.l	%d1,%d0
	neg.l	%d0
	rts
3:	bclr	#31,%d1
	tst.l	%d0
	jmi	4f
	if_either_above 9f		| positive against negative
	or.l	%d1,%d0
	rts
4:	bclr	#31,%d0
	exg	%d0,%d1
	jra	1b
9:	move.l	%a1,%d0
	rts

	function __unordsf2
	move.l	#0xff000000,%a0
	movem.l	4(%sp),%d0-%d1
	add.l	%d0,%d0
	add.l	%d1,%d1
	if_either_above 1f
	moveq	#0,%d0
	rts
1:	moveq	#1,%d0
	rts

| Sums up each double in d0 and d1: the high long shifted left, and then whether the low long is nonzero.
	.macro	if_either_nan target
	move.l	#0xffe00000,%a0
	moveq	#-1,%d0
	add.l	8(%sp),%d0
	move.l	4(%sp),%d0
	addx.l	%d0,%d0
	moveq	#-1,%d1
	add.l	16(%sp),%d1
	move.l	12(%sp),%d1
	addx.l	%d1,%d1
	if_either_above \target
	.endm

	function __gtdf2
	entry	__gedf2
	move.w	#-1,%a1
	jra	1f
	.irp	name,cmpdf2,eqdf2,nedf2,ledf2,ltdf2
	entry	__\name
	.endr
	move.w	#1,%a1
1:	move.l	#0x7fefffff,%a0
	move.l	4(%sp),%d0
	move.l	12(%sp),%d1
	if_either_above 3f
	sub.l	%d1,%d0			| both positive and finite
	jne	2f
	move.l	8(%sp),%d1
	cmp.l	16(%sp),%d1
	jeq	2f
	scs	%d0
	ext.w	%d0
	ext.l	%d0
	or.w	#1,%d0
2:	rts
3:	if_either_nan 9f
	or.l	%d1,%d0
	jeq	2b
	move.l	4(%sp),%d0
	move.l	12(%sp),%d1
	eor.l	%d0,%d1
	jmi	5f
	cmp.l	12(%sp),%d0
	jne	4f
	move.l	8(%sp),%d1
	cmp.l	16(%sp),%d1
	jeq	6f
4:	jcc	5f
	not.l	%d0
5:	or.w	#1,%d0			| the first operand's sign, unless it is the smaller in magnitude
	rts
6:	moveq	#0,%d0
	rts
9:	move.l	%a1,%d0
	rts

	function __unorddf2
	if_either_nan 1f
	moveq	#0,%d0
	rts
1:	moveq	#1,%d0
	rts
