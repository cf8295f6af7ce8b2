//go:build !purego

#include "textflag.h"

// ROW adds one element of a, times the two vectors of b, to the sums of its row.
#define ROW(element, left, right) \
	VBROADCASTSS element, Y10     \
	VMULPS       Y8, Y10, Y11     \
	VADDPS       Y11, left, left  \
	VMULPS       Y9, Y10, Y11     \
	VADDPS       Y11, right, right

#define STORE(left, right) \
	VMOVUPS left, (DI)    \
	VMOVUPS right, 32(DI) \
	ADDQ    R8, DI

TEXT ·tileAVX2(SB), NOSPLIT, $0-56
	MOVQ c+0(FP), DI
	MOVQ a+8(FP), SI
	MOVQ b+16(FP), DX
	MOVQ depth+24(FP), CX
	MOVQ columns+32(FP), R8
	MOVQ rowStride+40(FP), R9
	MOVQ step+48(FP), R10
	SHLQ $2, R8
	SHLQ $2, R9
	SHLQ $2, R10
	LEAQ (R9)(R9*2), R11
	VZEROALL

loop:
	VMOVUPS (DX), Y8
	VMOVUPS 32(DX), Y9
	ROW((SI), Y0, Y1)
	ROW((SI)(R9*1), Y2, Y3)
	ROW((SI)(R9*2), Y4, Y5)
	ROW((SI)(R11*1), Y6, Y7)
	ADDQ    R10, SI
	ADDQ    R8, DX
	DECQ    CX
	JNZ     loop
	STORE(Y0, Y1)
	STORE(Y2, Y3)
	STORE(Y4, Y5)
	STORE(Y6, Y7)
	VZEROUPPER
	RET

TEXT ·ascendAVX2(SB), NOSPLIT, $0-36
	MOVQ         weights+0(FP), DI
	MOVQ         squares+8(FP), SI
	MOVQ         slopes+16(FP), DX
	MOVQ         n+24(FP), CX
	VBROADCASTSS rate+32(FP), Y2
	XORQ         AX, AX

loop:
	VMOVUPS (DX)(AX*4), Y0
	VMULPS  Y0, Y0, Y1
	VADDPS  (SI)(AX*4), Y1, Y1
	VMOVUPS Y1, (SI)(AX*4)
	VSQRTPS Y1, Y1
	VMULPS  Y2, Y0, Y0
	VDIVPS  Y1, Y0, Y0
	VADDPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET

TEXT ·keepWherePositiveAVX2(SB), NOSPLIT, $0-24
	MOVQ   values+0(FP), DI
	MOVQ   gates+8(FP), SI
	MOVQ   n+16(FP), CX
	VXORPS Y1, Y1, Y1
	XORQ   AX, AX

loop:
	VCMPPS  $1, (SI)(AX*4), Y1, Y0 // 0 < gate
	VANDPS  (DI)(AX*4), Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	ADDQ    $8, AX
	CMPQ    AX, CX
	JLT     loop
	VZEROUPPER
	RET
