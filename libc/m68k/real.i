| The layout of real.h's reals. They are passed on the stack, and a result goes where a0 points.

	.set	EXPONENT,8
	.set	NEGATIVE,10
	.set	REAL_SIZE,12

	.set	ZERO_EXPONENT,-16000
	.set	INFINITE_EXPONENT,16000
	.set	NAN_EXPONENT,16001

| Returns the mantissa d0:d1 and the exponent a1. The sign is in place already.
	.macro	return_real
	move.l	%d0,(%a0)
	move.l	%d1,4(%a0)
	move.w	%a1,EXPONENT(%a0)
	move.l	%a0,%d0
	rts
	.endm

| Shifts high:low right, and keeps in its last bit whether anything was lost. Changes `count`.
	.macro	shift_sticky count, high, low, scratch
	cmp.w	#64,\count
	jls	3f
	moveq	#64,\count
1:	tst.w	\low
	jeq	2f
	bset	#16,\low
2:	move.w	\high,\low
	swap	\low
	clr.w	\high
	swap	\high
3:	sub.w	#16,\count
	jcc	1b
	add.w	#16,\count
	moveq	#-1,\scratch
	lsl.w	\count,\scratch
	not.w	\scratch
	and.w	\low,\scratch
	jeq	4f
	bset	\count,\low
4:	pair_right \count, \high, \low, \scratch
	.endm
