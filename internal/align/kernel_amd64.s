//go:build !purego

#include "textflag.h"

// TAP adds the weight in Y4 times eight taps to a sum. It must not be a fused
// multiply-add, which rounds differently from the portable code.
#define TAP(offset, sum) \
	VMULPS offset(R10), Y4, Y5 \
	VADDPS Y5, sum, sum

// func slideAVX2(out, weights, taps *float32, blocks, count, step int)
// A block is 16 outputs. Two are done at a time, to hide the latency of addition.
TEXT ·slideAVX2(SB), NOSPLIT, $0-48
	MOVQ out+0(FP), DI
	MOVQ weights+8(FP), SI
	MOVQ taps+16(FP), DX
	MOVQ blocks+24(FP), CX
	MOVQ count+32(FP), R8
	MOVQ step+40(FP), R9
	SHLQ $2, R9

next:
	VXORPS Y0, Y0, Y0
	VXORPS Y1, Y1, Y1
	VXORPS Y2, Y2, Y2
	VXORPS Y3, Y3, Y3
	MOVQ   DX, R10
	XORQ   AX, AX
	CMPQ   CX, $1
	JLT    done
	JEQ    single

double:
	VBROADCASTSS (SI)(AX*4), Y4
	TAP(0, Y0)
	TAP(32, Y1)
	TAP(64, Y2)
	TAP(96, Y3)
	ADDQ         R9, R10
	INCQ         AX
	CMPQ         AX, R8
	JLT          double
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, 32(DI)
	VMOVUPS      Y2, 64(DI)
	VMOVUPS      Y3, 96(DI)
	ADDQ         $128, DI
	ADDQ         $128, DX
	SUBQ         $2, CX
	JMP          next

single:
	VBROADCASTSS (SI)(AX*4), Y4
	TAP(0, Y0)
	TAP(32, Y1)
	ADDQ         R9, R10
	INCQ         AX
	CMPQ         AX, R8
	JLT          single
	VMOVUPS      Y0, (DI)
	VMOVUPS      Y1, 32(DI)

done:
	VZEROUPPER
	RET

// func multiplyAVX2(out, a, b *float32, vectors int, scale float32) float32
TEXT ·multiplyAVX2(SB), NOSPLIT, $0-44
	MOVQ         out+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), DX
	MOVQ         vectors+24(FP), CX
	VBROADCASTSS scale+32(FP), Y2
	VXORPS       Y0, Y0, Y0
	XORQ         AX, AX

loop:
	VMOVUPS (SI)(AX*1), Y1
	VMULPS  (DX)(AX*1), Y1, Y1
	VMULPS  Y2, Y1, Y1
	VMOVUPS Y1, (DI)(AX*1)
	VADDPS  Y1, Y0, Y0
	ADDQ    $32, AX
	DECQ    CX
	JNZ     loop

	VEXTRACTF128 $1, Y0, X1
	VADDPS       X1, X0, X0
	VHADDPS      X0, X0, X0
	VHADDPS      X0, X0, X0
	VMOVSS       X0, ret+40(FP)
	VZEROUPPER
	RET

// func blendAVX2(out, a, b *float32, vectors int, x, y float32)
TEXT ·blendAVX2(SB), NOSPLIT, $0-40
	MOVQ         out+0(FP), DI
	MOVQ         a+8(FP), SI
	MOVQ         b+16(FP), DX
	MOVQ         vectors+24(FP), CX
	VBROADCASTSS x+32(FP), Y2
	VBROADCASTSS y+36(FP), Y3
	XORQ         AX, AX

loop:
	VMULPS  (SI)(AX*1), Y2, Y0
	VMULPS  (DX)(AX*1), Y3, Y1
	VADDPS  Y1, Y0, Y0
	VMOVUPS Y0, (DI)(AX*1)
	ADDQ    $32, AX
	DECQ    CX
	JNZ     loop
	VZEROUPPER
	RET
