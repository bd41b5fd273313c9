| The entry point and the system call. A program starts as on Linux: argc is at the stack pointer, and is followed by
| the arguments, a null pointer and the environment.
	.include "prelude.i"

	function _start
	move.l	(%sp)+,%d0
	move.l	%sp,%a0
	move.l	%d0,%d1
	lsl.l	#2,%d1
	pea	4(%a0,%d1.l)
	move.l	%a0,-(%sp)
	push_int %d0
	jsr	__run_program

| long __system_call(long number, long first, long second, long third)
	function __system_call
	move.l	%d2,%a0
	move.l	%d3,%a1
	movem.l	4(%sp),%d0-%d3
	trap	#0
	move.l	%a0,%d2
	move.l	%a1,%d3
	rts
