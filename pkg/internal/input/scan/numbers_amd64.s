//go:build !purego

#include "textflag.h"

// SPREAD fills the vector register dst with copies of a 32-bit pattern.
#define SPREAD(pattern, low, dst) \
	MOVL         $pattern, AX \
	VMOVD        AX, low      \
	VPBROADCASTD low, dst

// func numbersAVX2(text *byte, names *row.Name, tagged *uint64, room, tags int, separator byte, table *lengths) (bytes, rows int)
TEXT ·numbersAVX2(SB), NOSPLIT, $0-72
	MOVQ    text+0(FP), SI
	MOVQ    names+8(FP), DI
	MOVQ    tagged+16(FP), R11
	MOVQ    tags+32(FP), R12
	MOVBLZX separator+40(FP), DX
	MOVQ    table+48(FP), R13
	XORL    BX, BX                 // rows so far
	SPREAD(0x50505050, X8, Y8)     // moves the digits to the lowest signed bytes
	SPREAD(0x89898989, X9, Y9)     // the highest of them
	SPREAD(0x30303030, X10, X10)
	SPREAD(0x010a010a, X11, X11)   // the weights of two digits,
	SPREAD(0x00010064, X12, X12)   // of two pairs,
	SPREAD(0x00012710, X13, X13)   // and of two groups of four
	JMP     test

row:
	// AX gets a bit for each byte that is no digit, R8 the end of u and R9 the end of v.
	VMOVDQU   (SI), Y0
	VPADDB    Y8, Y0, Y1
	VPCMPGTB  Y9, Y1, Y1
	VPMOVMSKB Y1, AX
	TZCNTL    AX, R8
	BLSRL     AX, AX
	TZCNTL    AX, R9

	// Both have 1 to 8 digits, with the separator between them.
	LEAL -1(R8), CX
	LEAL -2(R9), R10
	SUBL R8, R10
	LEAL (R10)(CX*8), R14
	ORL  R10, CX
	CMPL CX, $8
	JAE  done
	CMPB DX, (SI)(R8*1)
	JNE  done

	// Neither has a leading zero. Align their digits, and add those up.
	SHLL       $5, R14
	VPINSRQ    $1, 1(SI)(R8*1), X0, X0
	VPCMPEQB   16(R13)(R14*1), X0, X1
	VPMOVMSKB  X1, CX
	TESTL      $0x101, CX
	JNZ        done
	VPSUBB     X10, X0, X0
	VPSHUFB    (R13)(R14*1), X0, X0
	VPMADDUBSW X11, X0, X0
	VPMADDWD   X12, X0, X0
	VPACKUSDW  X0, X0, X0
	VPMADDWD   X13, X0, X0
	VPMOVZXDQ  X0, X0
	VMOVDQU    X0, (DI)

	XORL CX, CX // the tag
	CMPL R12, $1
	JB   ending
	JE   color

	// Two tags of one digit each, as in pairAt.
	MOVL   (SI)(R9*1), CX
	XORL   $0x30093009, CX
	LEAL   0x06000600(CX), AX
	ORL    CX, AX
	TESTL  $0xf0fff0ff, AX
	JNZ    done
	ADDL   $4, R9
	ROLL   $8, CX
	MOVL   CX, AX
	SHRL   $8, AX
	ORL    AX, CX
	MOVWLZX CX, CX
	JMP    ending

color:
	CMPB       DX, (SI)(R9*1)
	JNE        done
	BLSRL      AX, AX
	TZCNTL     AX, AX
	LEAL       -2(AX), R10
	SUBL       R9, R10
	CMPL       R10, $8
	JAE        done
	VMOVQ      1(SI)(R9*1), X0
	MOVL       AX, R9
	SHLL       $8, R10
	VPSUBB     X10, X0, X0
	VPSHUFB    (R13)(R10*1), X0, X0
	VPMADDUBSW X11, X0, X0
	VPMADDWD   X12, X0, X0
	VPACKUSDW  X0, X0, X0
	VPMADDWD   X13, X0, X0
	VMOVD      X0, CX

ending:
	MOVQ CX, (R11)(BX*8)
	CMPB (SI)(R9*1), $10
	JE   next
	CMPW (SI)(R9*1), $0x0a0d
	JNE  done
	INCL R9

next:
	LEAQ 1(SI)(R9*1), SI
	ADDQ $16, DI
	INCQ BX

test:
	CMPQ BX, room+24(FP)
	JB   row

done:
	VZEROUPPER
	SUBQ text+0(FP), SI
	MOVQ SI, bytes+56(FP)
	MOVQ BX, rows+64(FP)
	RET
