| The loops are unrolled, since a branch not taken is the cheaper one.
	.include "prelude.i"

	function strlen
	move.l	4(%sp),%a0
	entry	__cc68k_strlen
	move.l	%a0,%d0
1:	.rept	7
	tst.b	(%a0)+
	jeq	2f
	.endr
	tst.b	(%a0)+
	jne	1b
2:	sub.l	%a0,%d0
	not.l	%d0
	rts

	function strcpy
	movem.l	4(%sp),%a0-%a1
	entry	__cc68k_strcpy
	move.l	%a0,%d0
1:	.rept	7
	move.b	(%a1)+,(%a0)+
	jeq	2f
	.endr
	move.b	(%a1)+,(%a0)+
	jne	1b
2:	rts

| Returns d0 less the byte that a1 has just passed.
	.macro	return_difference
	moveq	#0,%d1
	move.b	-(%a1),%d1
	sub.l	%d1,%d0
	rts
	.endm

	function strcmp
	movem.l	4(%sp),%a0-%a1
	entry	__cc68k_strcmp
	moveq	#0,%d0
1:	.rept	3
	move.b	(%a0)+,%d0
	jeq	3f
	cmp.b	(%a1)+,%d0
	jne	2f
	.endr
	move.b	(%a0)+,%d0
	jeq	3f
	cmp.b	(%a1)+,%d0
	jeq	1b
2:	return_difference
3:	move.b	(%a1),%d0
	neg.l	%d0
	rts

	function strncmp
	movem.l	4(%sp),%a0-%a1
	move.l	12(%sp),%d1
	entry	__cc68k_strncmp
	moveq	#0,%d0
1:	subq.l	#1,%d1
	jcs	4f
2:	move.b	(%a0)+,%d0
	jeq	5f
	cmp.b	(%a1)+,%d0
	dbne	%d1,2b
	jne	3f
	clr.w	%d1
	jra	1b
3:	return_difference
4:	moveq	#0,%d0
	rts
5:	move.b	(%a1),%d0
	neg.l	%d0
	rts

	function strchr
	move.l	4(%sp),%a0
	move.b	7+INT(%sp),%d1
	entry	__cc68k_strchr
1:	.rept	3
	move.b	(%a0)+,%d0
	jeq	3f
	cmp.b	%d1,%d0
	jeq	2f
	.endr
	move.b	(%a0)+,%d0
	jeq	3f
	cmp.b	%d1,%d0
	jne	1b
2:	move.l	%a0,%d0
	subq.l	#1,%d0
	rts
3:	tst.b	%d1
	jeq	2b
	moveq	#0,%d0
	rts
