	.include "prelude.i"

| Repeats a comparison d1 + 1 times, where d1 has 32 bits, or goes to `exit` once `condition` holds.
	.macro	repeat condition, loop, exit
	db\condition %d1,\loop
	j\condition \exit
	clr.w	%d1
	subq.l	#1,%d1
	jcc	\loop
	.endm

	function memcmp
	movem.l	4(%sp),%a0-%a1
	move.l	12(%sp),%d1
	entry	__cc68k_memcmp
	moveq	#8,%d0
	cmp.l	%d0,%d1
	jcc	2f
.Lfew_bytes:
	subq.w	#1,%d1
	jcs	.Lequal
1:	cmpm.b	(%a1)+,(%a0)+
	dbne	%d1,1b
.Ldifference:
	moveq	#0,%d0
	moveq	#0,%d1
	move.b	-(%a0),%d0
	move.b	-(%a1),%d1
	sub.l	%d1,%d0
	rts
2:	move.w	%a0,%d0
	sub.w	%a1,%d0
	lsr.w	#1,%d0
	jcs	6f
	move.w	%a0,%d0
	lsr.w	#1,%d0
	jcc	3f
	cmpm.b	(%a1)+,(%a0)+
	jne	.Ldifference
	subq.l	#1,%d1
3:	moveq	#3,%d0
	and.w	%d1,%d0
	lsr.l	#2,%d1
	subq.l	#1,%d1
4:	cmpm.l	(%a1)+,(%a0)+
	repeat	ne, 4b, 5f
	move.w	%d0,%d1
	jra	.Lfew_bytes
5:	jcs	.Lless
	moveq	#1,%d0
	rts
.Lless:
	moveq	#-1,%d0
	rts
6:	subq.l	#1,%d1
7:	cmpm.b	(%a1)+,(%a0)+
	repeat	ne, 7b, .Ldifference
.Lequal:
	moveq	#0,%d0
	rts

	function memchr
	move.l	4(%sp),%a0
	move.b	7+INT(%sp),%d0
	move.l	8+INT(%sp),%d1
	subq.l	#1,%d1
	jcs	2f
1:	cmp.b	(%a0)+,%d0
	repeat	eq, 1b, 3f
2:	moveq	#0,%d0
	rts
3:	move.l	%a0,%d0
	subq.l	#1,%d0
	rts
