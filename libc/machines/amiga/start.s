| AmigaOS calls a program with its command line in a0 and that line's length in d0, on a stack of as little as 4 KB.
	.include "prelude.i"

	.set	STACK_SIZE,64*1024
	.set	THIS_TASK,276		| in ExecBase
	.set	STACK_BOUNDS,58		| in a task

	.section .bss.__stack,"aw",@nobits
	.balign	4
.Lstack:
	.skip	STACK_SIZE
.Lsystem_stack:
	.skip	4

	.macro	find_stack_bounds
	move.l	4.w,%a1
	move.l	THIS_TASK(%a1),%a1
	lea	STACK_BOUNDS(%a1),%a1
	.endm

	function _start
	movem.l	%d2-%d7/%a2-%a6,-(%sp)
	find_stack_bounds
	move.l	4(%a1),-(%sp)
	move.l	(%a1),-(%sp)
	move.l	%sp,.Lsystem_stack
	move.l	#.Lstack,(%a1)+
	move.l	#.Lstack+STACK_SIZE,(%a1)
	move.l	(%a1),%sp
	move.l	%d0,-(%sp)
	move.l	%a0,-(%sp)
	jsr	__start_process

| void __return_to_system(long status)
	function __return_to_system
	move.l	4(%sp),%d0
	find_stack_bounds
	move.l	.Lsystem_stack,%sp
	move.l	(%sp)+,(%a1)+
	move.l	(%sp)+,(%a1)
	movem.l	(%sp)+,%d2-%d7/%a2-%a6
	rts

| long __library_call(void *base, long offset, long d0, long d1, long d2, long d3, void *a0_and_a1)
	function __library_call
	movem.l	%d2-%d3/%a2/%a6,-(%sp)
	move.l	20(%sp),%a6
	move.l	24(%sp),%a2
	movem.l	28(%sp),%d0-%d3/%a0
	move.l	%a0,%a1
	jsr	0(%a6,%a2.l)
	movem.l	(%sp)+,%d2-%d3/%a2/%a6
	rts
