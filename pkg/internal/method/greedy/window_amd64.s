//go:build !purego

#include "textflag.h"

// The sets of the edge so many places on are prefetched.
#define AHEAD 12

// Both sets are read whole, four words at a time and from the top, into a mask
// of the words that are full at one end or the other. No branch depends on where the
// first free color is, since that is a coin toss.
//
// func fitAVX2(taken *uint64, words int, size uint64, ends *uint32, colors *uint64, edges int)
TEXT ·fitAVX2(SB), NOSPLIT, $0-48
	MOVQ     taken+0(FP), R8
	MOVQ     words+8(FP), R9
	SHLQ     $3, R9           // the bytes of a set
	MOVQ     ends+24(FP), SI
	MOVQ     colors+32(FP), DI
	MOVQ     edges+40(FP), R10
	VPCMPEQQ Y0, Y0, Y0

edge:
	CMPQ  R10, $AHEAD
	JLE   load
	MOVL  (8*AHEAD)(SI), AX
	MOVL  (8*AHEAD+4)(SI), BX
	IMULQ R9, AX
	IMULQ R9, BX
	ADDQ  R8, AX
	ADDQ  R8, BX
	LEAQ  -8(R9), CX
	PREFETCHT0 (AX)
	PREFETCHT0 (BX)

fetch:
	PREFETCHT0 (AX)(CX*1)
	PREFETCHT0 (BX)(CX*1)
	SUBQ       $64, CX
	JGT        fetch

load:
	MOVL  (SI), AX
	MOVL  4(SI), BX
	IMULQ R9, AX
	IMULQ R9, BX
	ADDQ  R8, AX
	ADDQ  R8, BX

	// The top four words overlap the next four unless the length is a multiple of four.
	VMOVDQU   -32(AX)(R9*1), Y1
	VPOR      -32(BX)(R9*1), Y1, Y1
	VPCMPEQQ  Y0, Y1, Y1
	VMOVMSKPD Y1, DX
	MOVQ      R9, CX
	SHRQ      $3, CX
	NEGQ      CX
	ANDQ      $3, CX
	SHRQ      CX, DX
	LEAQ      -8(R9), CX
	ANDQ      $-32, CX
	JEQ       found

scan:
	VMOVDQU   -32(AX)(CX*1), Y1
	VPOR      -32(BX)(CX*1), Y1, Y1
	VPCMPEQQ  Y0, Y1, Y1
	VMOVMSKPD Y1, R11
	SHLQ      $4, DX
	ORQ       R11, DX
	SUBQ      $32, CX
	JGT       scan

found:
	MOVQ   $-1, R13
	NOTQ   DX
	TZCNTQ DX, DX             // the first word with a free color, or the number of words
	CMPQ   DX, words+8(FP)
	JGE    next
	MOVQ   (AX)(DX*8), R11
	ORQ    (BX)(DX*8), R11
	NOTQ   R11
	TZCNTQ R11, R12
	MOVQ   DX, CX
	SHLQ   $6, CX
	ADDQ   CX, R12
	CMPQ   R12, size+16(FP)
	JCC    next
	BLSIQ  R11, R11
	ORQ    R11, (AX)(DX*8)
	ORQ    R11, (BX)(DX*8)
	MOVQ   R12, R13

next:
	MOVQ R13, (DI)
	ADDQ $8, SI
	ADDQ $8, DI
	DECQ R10
	JNE  edge
	VZEROUPPER
	RET
