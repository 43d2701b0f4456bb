//go:build !purego

#include "textflag.h"

// func prefetch(base unsafe.Pointer, indices []uint32, stride, second uintptr)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVQ base+0(FP), AX
	MOVQ indices_base+8(FP), SI
	MOVQ indices_len+16(FP), CX
	MOVQ stride+32(FP), DX
	MOVQ second+40(FP), BX
	ADDQ AX, BX
	JMP  test

loop:
	MOVL       (SI), DI
	IMULQ      DX, DI
	PREFETCHT0 (AX)(DI*1)
	PREFETCHT0 (BX)(DI*1)
	ADDQ       $4, SI

test:
	SUBQ $1, CX
	JGE  loop
	RET
