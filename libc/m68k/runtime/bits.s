| Counts of zeros and ones, a byte at a time.
	.include "prelude.i"

| If the argument's byte at `offset` is not zero, returns its entry in `table` plus `passed`.
	.macro	look_up offset, table, passed
	move.b	4+\offset(%sp),%d0
	jeq	1f
	move.b	\table(%pc,%d0.w),%d0
	.if	\passed > 8
	add.w	#\passed,%d0
	.elseif	\passed
	addq.w	#\passed,%d0
	.endif
	rts
1:
	.endm

	function __clzdi2
	tst.l	4(%sp)
	jne	__clzsi2
	move.l	8(%sp),-(%sp)
	bsr	__clzsi2
	addq.l	#4,%sp
	add.w	#32,%d0
	rts
	entry	__clzsi2
	moveq	#0,%d0
	.irp	byte,0,1,2,3
	look_up	\byte, .Lleading, 8*\byte
	.endr
	moveq	#32,%d0
	rts
.Lleading:
	.byte	8
	.irp	zeros,7,6,5,4,3,2,1,0
	.fill	128>>\zeros,1,\zeros
	.endr

	function __ctzsi2
	moveq	#0,%d0
	.irp	byte,0,1,2,3
	look_up	3-\byte, .Ltrailing, 8*\byte
	.endr
	moveq	#32,%d0
	rts
.Ltrailing:
	.irp	first,8,4,5,4,6,4,5,4,7,4,5,4,6,4,5,4
	.byte	\first,0,1,0,2,0,1,0,3,0,1,0,2,0,1,0
	.endr

	function __popcountsi2
	lea	4(%sp),%a0
	moveq	#0,%d0
	moveq	#0,%d1
	.rept	4
	move.b	(%a0)+,%d1
	add.b	.Lones(%pc,%d1.w),%d0
	.endr
	rts
.Lones:
	.irp	high,0,1,1,2,1,2,2,3,1,2,2,3,2,3,3,4
	.irp	low,0,1,1,2,1,2,2,3,1,2,2,3,2,3,3,4
	.byte	\high+\low
	.endr
	.endr
