| Every kind of statement, in forms that GNU as assembles without optimisations of its own.
	.equ	COUNT, 3
	.macro	save registers:req, size=l
	movem.\size \registers,-(%sp)
.Lsaved\@:
	.endm
	.macro	countdown n
	.if	\n
	.word	\n
	countdown "(\n-1)"
	.endif
	.endm

	.text
	.globl	start
	.weak	optional
	.type	start, @function
start:	save	%d2-%d4/%a2
	save	size=w, registers=%d0
	moveml	#12336,%sp@-
	movem.l	(%sp)+,#3084
	link.w	%fp,#-LATER
	movel	%a0@(4,%d1:w),%a1@+ ; movew %a0@(-2),%a1@-
	move.b	(4,%a0,%a1.l),(%a2,%d0.w)	/* a comment */
	move.w	(COUNT*2)(%a0),(8,%a1)
	move.w	LATER(%a0),0x1234.w
	move.l	#end-start,(external+4).l
	moveq	#(end-start)/64,%d0
	addq.l	#COUNT+5,%a0
	lsl.w	#COUNT,%d1
	trap	#15
	cmp.b	#'a',%d0
	and.w	#~0x80,%d0
	btst.b	#3,(%a0)
	move.w	1f(%pc,%d0.l),%d0
	jmp	%pc@(2,%d0:w)
1:	.word	2f-1b, start-1b
2:	lea	1b(%pc),%a0
	lea	external(%pc),%a0
	lea	external(%a5),%a0
	bhs.s	2b
	blo	2b
	bsr.w	external
	dbra	%d0,2b
	jeq	end
	jne	far
	jbsr	optional
	jra	external
	jbsr	(%a0)
	countdown COUNT
	.irp	register, d0, a1
	move.l	%\register,-(%sp)
	.endr
	.irpc	digit, 12
	addq.w	#\digit,%d\digit
	.endr
	.ifdef	missing
	.error	"not assembled"
	.elseif	COUNT > 2
	nop
	.else
	illegal
	.endif
end:	rts
	.size	start, .-start
	.space	40000
far:	dbeq	%d1,start
	.balignw 16, 0x4e71
	jra	start

	.data
	.set	step, 1
	.rept	COUNT
	.byte	step, step << 4 | comment
	.set	step, step + 1
	.endr
	.ascii	"a;b|c\n\101\x42\\"
	.asciz	"", "z"
	.p2align 2, 0xee
	.long	start, end + 2, external - 4, external - ., 1 + 2 * 3 & 4, -7 / 2, 7 % 4, (1 == 1), 0b101, 017, !0
	.quad	-2
	.float	1.5
	.double	-0.1
	.fill	2, 2, 0x1234
	.dc.w	1, 2
	.ds.b	3
	.even
	.org	200, 0x55
	.pushsection .rodata.other, "a"
	.byte	1
	.popsection
	.word	external
	.lcomm	buffer, 12
	.comm	shared, 8, 4
	.long	buffer
LATER = 12
