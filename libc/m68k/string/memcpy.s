| Copies jump into unrolled runs of moves. Addresses of unlike parity allow only bytes.
	.include "prelude.i"

	.set	SHORT,12

| Copies d1 bytes from a0 to a1, and returns d0.
	.macro	copy from, to
	cmp.l	#SHORT,%d1
	jcc	2f
1:	add.w	%d1,%d1
	neg.w	%d1
	jmp	9f(%pc,%d1.w)
	.rept	SHORT-1
	move.b	\from,\to
	.endr
9:	rts
2:	move.l	%d0,-(%sp)
	move.w	%a0,%d0
	sub.w	%a1,%d0
	lsr.w	#1,%d0
	jcs	5f
	move.w	%a0,%d0
	lsr.w	#1,%d0
	jcc	3f
	move.b	\from,\to
	subq.l	#1,%d1
3:	moveq	#124,%d0
	and.w	%d1,%d0
	lsr.w	#1,%d0
	neg.w	%d0
	jmp	9f(%pc,%d0.w)
4:	.rept	32
	move.l	\from,\to
	.endr
9:	moveq	#-128,%d0
	add.l	%d0,%d1
	jcs	4b
	move.l	(%sp)+,%d0
	and.w	#3,%d1
	jne	1b
	rts
5:	moveq	#15,%d0
	and.w	%d1,%d0
	add.w	%d0,%d0
	neg.w	%d0
	jmp	9f(%pc,%d0.w)
6:	.rept	16
	move.b	\from,\to
	.endr
9:	moveq	#16,%d0
	sub.l	%d0,%d1
	jcc	6b
	move.l	(%sp)+,%d0
	rts
	.endm

	.macro	copier name
	function \name
	move.l	4(%sp),%a1
	move.l	8(%sp),%a0
	move.l	12(%sp),%d1
	entry	__cc68k_\name
	.endm

	copier	memcpy
.Lforwards:
	move.l	%a1,%d0
	copy	(%a0)+, (%a1)+

	copier	memmove
	move.l	%a1,%d0
	sub.l	%a0,%d0
	cmp.l	%d1,%d0
	jcc	.Lforwards
	move.l	%a1,%d0
	add.l	%d1,%a0
	add.l	%d1,%a1
	copy	-(%a0), -(%a1)
