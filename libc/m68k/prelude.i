| What the assembly files share. Arguments are on the stack, results in d0 or d0:d1, and d0, d1, a0 and a1 are scratch.
| An entry named __cc68k_NAME takes the arguments of NAME in the registers that back/src/m68k/runtime.rs lists.

| The size of an int on the stack.
	.ifndef	INT
	.set	INT,4
	.endif

| Another name for the code that follows.
	.macro	entry name
	.globl	\name
	.type	\name,@function
\name:
	.endm

| Starts a section, so that the linker can drop the function.
	.macro	function name
	.section .text.\name,"ax"
	entry	\name
	.endm

| a:b = a * b, unsigned.
	.macro	multiply_wide a, b, middle, scratch
	move.l	\a,\middle
	swap	\middle
	mulu.w	\b,\middle
	move.l	\b,\scratch
	swap	\scratch
	mulu.w	\a,\scratch
	add.l	\scratch,\middle	| its carry waits in X
	move.w	\a,\scratch
	mulu.w	\b,\scratch
	swap	\a
	swap	\b
	mulu.w	\b,\a
	move.l	\middle,\b
	swap	\b
	clr.w	\b
	clr.w	\middle
	addx.w	\middle,\middle
	swap	\middle
	add.l	\scratch,\b
	addx.l	\middle,\a
	.endm

| Shifts high:low left by 16.
	.macro	word_left high, low
	swap	\high
	swap	\low
	move.w	\low,\high
	clr.w	\low
	.endm

| Shifts high:low by `count`, which is below 32. A rotation differs from a shift by just the bits that cross over.
	.macro	pair_left count, high, low, scratch
	move.l	\low,\scratch
	rol.l	\count,\scratch
	lsl.l	\count,\low
	lsl.l	\count,\high
	eor.l	\low,\scratch
	or.l	\scratch,\high
	.endm

	.macro	pair_right count, high, low, scratch
	move.l	\high,\scratch
	ror.l	\count,\scratch
	lsr.l	\count,\high
	lsr.l	\count,\low
	eor.l	\high,\scratch
	or.l	\scratch,\low
	.endm

| Counts the leading zeros of a nonzero word, and destroys it.
	.macro	leading_zeros word, count
	moveq	#15,\count
	cmp.w	#0xff,\word
	jhi	.Lshift\@
	lsl.w	#8,\word
	moveq	#7,\count
.Lshift\@:
	add.w	\word,\word
	dbcs	\count,.Lshift\@
	eor.w	#15,\count
	.endm

	.macro	push_int value
	.if	INT == 2
	move.w	\value,-(%sp)
	.else
	move.l	\value,-(%sp)
	.endif
	.endm
