//go:build !purego

#include "textflag.h"

// func prefetch(base unsafe.Pointer, indices []uint32, stride, second uintptr)
TEXT ·prefetch(SB), NOSPLIT, $0-48
	MOVD base+0(FP), R0
	MOVD indices_base+8(FP), R1
	MOVD indices_len+16(FP), R2
	MOVD stride+32(FP), R3
	MOVD second+40(FP), R4
	CBZ  R2, done

loop:
	MOVWU.P 4(R1), R5
	MUL     R3, R5
	ADD     R0, R5
	PRFM    (R5), PLDL1KEEP
	ADD     R4, R5
	PRFM    (R5), PLDL1KEEP
	SUB     $1, R2
	CBNZ    R2, loop

done:
	RET
