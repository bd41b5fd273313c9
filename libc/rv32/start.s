# The entry point, the system call and non-local jumps, for Linux on RV32.

	.text
	.globl	_start, __system_call, setjmp, longjmp

_start:
	.option	push
	.option	norelax
	la	gp,__global_pointer$
	.option	pop
	lw	a0,0(sp)
	addi	a1,sp,4
	slli	a2,a0,2
	add	a2,a2,sp
	addi	a2,a2,8
	call	__run_program

# long __system_call(long number, long, long, long, long, long)
__system_call:
	mv	a7,a0
	mv	a0,a1
	mv	a1,a2
	mv	a2,a3
	mv	a3,a4
	mv	a4,a5
	ecall
	ret

	.macro	preserved op
	.set	offset,0
	.irp	register,ra,sp,s0,s1,s2,s3,s4,s5,s6,s7,s8,s9,s10,s11
	\op	\register,offset(a0)
	.set	offset,offset+4
	.endr
	.endm

setjmp:
	preserved sw
	li	a0,0
	ret

longjmp:
	preserved lw
	seqz	a0,a1
	add	a0,a0,a1
	ret
