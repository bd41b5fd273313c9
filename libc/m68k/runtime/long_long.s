| 64-bit multiplication, division and shifts.
	.include "prelude.i"

| d0:d1 = the unsigned product of the longs at two offsets on the stack.
	.macro	multiply_arguments a, b
	move.w	\a+2(%sp),%d0
	move.w	%d0,%d1
	mulu.w	\b+2(%sp),%d1
	move.l	%d1,%a0
	mulu.w	\b(%sp),%d0
	move.w	\a(%sp),%d1
	move.w	%d1,%a1
	mulu.w	\b+2(%sp),%d1
	add.l	%d0,%d1			| its carry waits in X
	move.w	%a1,%d0
	mulu.w	\b(%sp),%d0
	move.l	%d0,%a1
	move.l	%d1,%d0
	swap	%d1
	clr.w	%d1
	clr.w	%d0
	addx.w	%d0,%d0
	swap	%d0
	add.l	%a0,%d1
	jcc	1f
	addq.l	#1,%d0
1:	add.l	%a1,%d0
	.endm

	function __umulsidi3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_umulsidi3
	move.l	%d2,%a0
	move.l	%d3,%a1
	multiply_wide %d0, %d1, %d2, %d3
	move.l	%a0,%d2
	move.l	%a1,%d3
	rts

| Read as unsigned, a negative factor is 2^32 too large.
	function __mulsidi3
	movem.l	4(%sp),%d0-%d1
	entry	__cc68k_mulsidi3
	sub.l	%a0,%a0
	tst.l	%d0
	jpl	1f
	move.l	%d1,%a0
1:	tst.l	%d1
	jpl	2f
	add.l	%d0,%a0
2:	move.l	%d2,%a1
	move.l	%d3,-(%sp)
	multiply_wide %d0, %d1, %d2, %d3
	sub.l	%a0,%d0
	move.l	(%sp)+,%d3
	move.l	%a1,%d2
	rts

| Adds high * low to a1.
	.macro	cross_product high, low
	move.l	\high(%sp),%d0
	jeq	3f
	addq.l	#1,%d0
	jeq	2f
	subq.l	#1,%d0
	move.l	\low(%sp),%d1
	jsr	__cc68k_mul
	add.l	%d0,%a1
	jra	3f
2:	sub.l	\low(%sp),%a1
3:
	.endm

	function __muldi3
	multiply_arguments 8, 16
	move.l	%d0,%a1
	move.l	%d1,%a0
	cross_product 4, 16
	cross_product 12, 8
	move.l	%a1,%d0
	move.l	%a0,%d1
	rts

	.macro	shifter name
	function __\name
	movem.l	4(%sp),%d0-%d1/%a0
	entry	__cc68k_\name
	.endm

	shifter	ashldi3
	exg	%d2,%a0
	cmp.w	#32,%d2
	jcc	2f
	bclr	#4,%d2
	jeq	1f
	word_left %d0, %d1
1:	move.l	%d3,%a1
	pair_left %d2, %d0, %d1, %d3
	move.l	%a1,%d3
	move.l	%a0,%d2
	rts
2:	move.l	%d1,%d0
	sub.w	#32,%d2
	lsl.l	%d2,%d0
	moveq	#0,%d1
	move.l	%a0,%d2
	rts

	.macro	shift_right
	exg	%d2,%a0
	cmp.w	#32,%d2
	jcs	1f
	move.l	%d0,%d1
	moveq	#0,%d0
	sub.w	#32,%d2
	lsr.l	%d2,%d1
	jra	3f
1:	bclr	#4,%d2
	jeq	2f
	move.w	%d0,%d1
	swap	%d1
	clr.w	%d0
	swap	%d0
2:	move.l	%d3,%a1
	pair_right %d2, %d0, %d1, %d3
	move.l	%a1,%d3
3:	move.l	%a0,%d2
	.endm

	shifter	lshrdi3
.Lshift_right:
	shift_right
	rts

	shifter	ashrdi3
	tst.l	%d0
	jpl	.Lshift_right
	not.l	%d0
	not.l	%d1
	shift_right
	not.l	%d0
	not.l	%d1
	rts

| One 16-bit digit of a long division: appends d1.w to the remainder d0, and replaces it by the quotient's digit.
| Dividing by only the divisor's high word gives a digit that is a little too large.
	.macro	divide_digit
	divu.w	%d3,%d0
	jvc	1f
	sub.l	%d2,%d0			| try 2^16
	swap	%d0
	move.w	%d1,%d0
	clr.w	%d1
	jra	2f
1:	move.w	%d0,%d4
	move.w	%d1,%d0
	move.w	%d4,%d1
	mulu.w	%d2,%d4
	sub.l	%d4,%d0
	jcc	3f
2:	subq.w	#1,%d1
	add.l	%d2,%d0
	jcc	2b
3:
	.endm

| Divides d0:d1 by d2, where d0 < d2 and d2 has few leading zeros. The remainder goes to d0 and the quotient to d1.
| Changes d3 and d4.
	function __cc68k_divide_long
	move.l	%d2,%d3
	swap	%d3
	swap	%d1
	divide_digit
	swap	%d1
	divide_digit
	rts

| Divides a long by d3.w in place. The remainder, before and after, is the high word of d2.
	.macro	divide_by_word long
	.rept	2
	swap	\long
	move.w	\long,%d2
	divu.w	%d3,%d2
	move.w	%d2,\long
	.endr
	.endm

| Divides d0:d1 by d2:d3. The quotient goes to d0:d1 and the remainder to d2:d3. Changes d4, a0 and a1.
	function __cc68k_divide_long_long
	tst.l	%d2
	jne	.Ltwo_long_divisor
	cmp.l	#0xffff,%d3
	jhi	.Lone_long_divisor
	cmp.l	%d3,%d0
	jcc	1f
	exg	%d0,%d2
	swap	%d2
	jra	2f
1:	divide_by_word %d0
2:	divide_by_word %d1
	swap	%d2
	move.w	%d2,%d3
	moveq	#0,%d2
	rts

.Lone_long_divisor:
	move.l	%d2,%a0			| the quotient's high half
	cmp.l	%d3,%d0
	jcs	1f
	move.l	%d1,%d2
	move.l	%d3,%d1
	jsr	__cc68k_divide_wide
	move.l	%d1,%a0
	move.l	%d2,%d1
1:	move.l	%d3,%d2
	swap	%d3
	leading_zeros %d3, %d4
	move.w	%d4,%a1
	lsl.l	%d4,%d2
	pair_left %d4, %d0, %d1, %d3
	bsr	__cc68k_divide_long
	move.w	%a1,%d4
	lsr.l	%d4,%d0
	move.l	%d0,%d3
	moveq	#0,%d2
	move.l	%a0,%d0
	rts

| Half the dividend over the divisor's top 32 bits, shifted back, is the quotient or one more.
.Ltwo_long_divisor:
	cmp.l	%d2,%d0
	jhi	2f
	jcs	1f
	cmp.l	%d3,%d1
	jcc	2f
1:	move.l	%d0,%d2
	move.l	%d1,%d3
	moveq	#0,%d0
	moveq	#0,%d1
	rts
2:	movem.l	%d0-%d3,-(%sp)
	move.w	#31,%a0
	cmp.l	#0xffff,%d2
	jhi	3f
	word_left %d2, %d3
	move.w	#15,%a0
3:	move.l	%d2,%d0
	swap	%d0
	leading_zeros %d0, %d4
	sub.w	%d4,%a0
	pair_left %d4, %d2, %d3, %d0
	move.l	(%sp),%d0
	lsr.l	#1,%d0
	roxr.l	#1,%d1
	bsr	__cc68k_divide_long
	move.w	%a0,%d4
	lsr.l	%d4,%d1
	subq.l	#1,%d1
	move.l	%d1,%a0
	move.l	8(%sp),%d0
	jsr	__cc68k_mul
	move.l	%d0,%d4
	move.l	12(%sp),%d0
	move.l	%a0,%d1
	multiply_wide %d0, %d1, %d2, %d3
	add.l	%d4,%d0
	move.l	(%sp)+,%d2
	move.l	(%sp)+,%d3
	sub.l	%d1,%d3
	subx.l	%d0,%d2
	move.l	(%sp)+,%d0
	move.l	(%sp)+,%d4
	move.l	%a0,%d1
	addq.l	#1,%d1
	sub.l	%d4,%d3
	subx.l	%d0,%d2
	jcc	4f
	subq.l	#1,%d1
	add.l	%d4,%d3
	addx.l	%d0,%d2
4:	moveq	#0,%d0
	rts

	.macro	negate high, low
	neg.l	\low
	negx.l	\high
	.endm

	.set	DIVIDEND,16
	.set	DIVISOR,24

	.macro	division signed, remainder
	movem.l	%d2-%d4,-(%sp)
	movem.l	DIVIDEND(%sp),%d0-%d3
	.if	\signed
	tst.l	%d0
	jpl	1f
	negate	%d0, %d1
1:	tst.l	%d2
	jpl	2f
	negate	%d2, %d3
2:
	.endif
	bsr	__cc68k_divide_long_long
	.if	\remainder
	move.l	%d2,%d0
	move.l	%d3,%d1
	.endif
	.if	\signed
	move.w	DIVIDEND(%sp),%d2
	.if	!\remainder
	move.w	DIVISOR(%sp),%d3
	eor.w	%d3,%d2
	.endif
	jpl	3f
	negate	%d0, %d1
3:
	.endif
	movem.l	(%sp)+,%d2-%d4
	rts
	.endm

	function __udivdi3
	division 0, 0

	function __umoddi3
	division 0, 1

	function __divdi3
	division 1, 0

	function __moddi3
	division 1, 1
