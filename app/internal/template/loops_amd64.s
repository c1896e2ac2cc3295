#include "textflag.h"

// DOT leaves in X0 the inner product of the vectors at SI and DI. It turns the
// four rows of eight products into columns, so that each row is summed in order.
#define DOT \
	VMOVUPS      (SI), Y0; \
	VMULPS       (DI), Y0, Y0; \
	VMOVUPS      32(SI), Y1; \
	VMULPS       32(DI), Y1, Y1; \
	VMOVUPS      64(SI), Y2; \
	VMULPS       64(DI), Y2, Y2; \
	VMOVUPS      96(SI), Y3; \
	VMULPS       96(DI), Y3, Y3; \
	VUNPCKLPS    Y1, Y0, Y4; \
	VUNPCKHPS    Y1, Y0, Y5; \
	VUNPCKLPS    Y3, Y2, Y6; \
	VUNPCKHPS    Y3, Y2, Y7; \
	VUNPCKLPD    Y6, Y4, Y0; \
	VUNPCKHPD    Y6, Y4, Y1; \
	VUNPCKLPD    Y7, Y5, Y2; \
	VUNPCKHPD    Y7, Y5, Y3; \
	VEXTRACTF128 $1, Y0, X4; \
	VEXTRACTF128 $1, Y1, X5; \
	VEXTRACTF128 $1, Y2, X6; \
	VEXTRACTF128 $1, Y3, X7; \
	VADDPS       X1, X0, X0; \
	VADDPS       X2, X0, X0; \
	VADDPS       X3, X0, X0; \
	VADDPS       X4, X0, X0; \
	VADDPS       X5, X0, X0; \
	VADDPS       X6, X0, X0; \
	VADDPS       X7, X0, X0; \
	VMOVSHDUP    X0, X1; \
	VADDPS       X1, X0, X0; \
	VUNPCKHPD    X0, X0, X1; \
	VADDSS       X1, X0, X0

TEXT ·dotWide(SB), NOSPLIT, $0-20
	MOVQ   v+0(FP), SI
	MOVQ   w+8(FP), DI
	DOT
	VMOVSS X0, sum+16(FP)
	VZEROUPPER
	RET

TEXT ·dotsWide(SB), NOSPLIT, $0-44
	MOVQ   v+0(FP), SI
	MOVQ   w+8(FP), DI
	MOVQ   weights_base+16(FP), BX
	MOVQ   weights_len+24(FP), CX
	VXORPS X8, X8, X8

lead:
	DECQ   CX
	JLT    end
	DOT
	VMULSS (BX), X0, X0
	VADDSS X0, X8, X8
	ADDQ   $128, SI
	ADDQ   $128, DI
	ADDQ   $4, BX
	JMP    lead

end:
	VMOVSS X8, sum+40(FP)
	VZEROUPPER
	RET

#define LEVEL(at) \
	VMOVUPS at(SI), Y0; \
	VSUBPS  Y4, Y0, Y0; \
	VMULPS  at(R8), Y5, Y1; \
	VSUBPS  Y1, Y0, Y0; \
	VMULPS  at(R9), Y0, Y0; \
	VMOVUPS Y0, at(DI)

TEXT ·levelWide(SB), NOSPLIT, $0-40
	MOVQ         v+0(FP), DI
	MOVQ         source+8(FP), SI
	MOVQ         ramp+16(FP), R8
	MOVQ         taper+24(FP), R9
	VBROADCASTSS mean+32(FP), Y4
	VBROADCASTSS slope+36(FP), Y5
	LEVEL(0)
	LEVEL(32)
	LEVEL(64)
	LEVEL(96)
	VZEROUPPER
	RET

// The routines below count the items done in AX, and end at the label "out".
#define BEGIN \
	XORQ AX, AX; \
	CMPB ·wide(SB), $0; \
	JEQ  out

// NEED goes to the label "end" unless so many items are left below CX.
#define NEED(items) \
	LEAQ items(AX), DX; \
	CMPQ DX, CX; \
	JGT  end

// NEXT stores the eight results in Y0, and goes round again.
#define NEXT \
	VMOVUPS Y0, (DI)(AX*4); \
	MOVQ    DX, AX; \
	JMP     loop; \
end: \
	VZEROUPPER

TEXT ·addScaledWide(SB), NOSPLIT, $0-64
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS factor+48(FP), Y4

loop:
	NEED(8)
	VMULPS (SI)(AX*4), Y4, Y0
	VADDPS (DI)(AX*4), Y0, Y0
	NEXT

out:
	MOVQ AX, done+56(FP)
	RET

TEXT ·scaleWide(SB), NOSPLIT, $0-40
	BEGIN
	MOVQ         values_base+0(FP), DI
	MOVQ         values_len+8(FP), CX
	VBROADCASTSS factor+24(FP), Y4

loop:
	NEED(8)
	VMULPS (DI)(AX*4), Y4, Y0
	NEXT

out:
	MOVQ AX, done+32(FP)
	RET

TEXT ·fourTapsWide(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS a+48(FP), Y4
	VBROADCASTSS b+52(FP), Y5
	VBROADCASTSS c+56(FP), Y6
	VBROADCASTSS d+60(FP), Y7

loop:
	NEED(8)
	VMULPS (SI)(AX*4), Y4, Y0
	VMULPS 4(SI)(AX*4), Y5, Y1
	VMULPS 8(SI)(AX*4), Y6, Y2
	VMULPS 12(SI)(AX*4), Y7, Y3
	VADDPS Y1, Y0, Y0
	VADDPS Y3, Y2, Y2
	VADDPS Y2, Y0, Y0
	NEXT

out:
	MOVQ AX, done+64(FP)
	RET

TEXT ·fiveTapsWide(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS centre+48(FP), Y4
	VBROADCASTSS near+52(FP), Y5
	VBROADCASTSS far+56(FP), Y6

loop:
	NEED(8)
	VMULPS  8(SI)(AX*4), Y4, Y0
	VMOVUPS 4(SI)(AX*4), Y1
	VADDPS  12(SI)(AX*4), Y1, Y1
	VMULPS  Y5, Y1, Y1
	VADDPS  Y1, Y0, Y0
	VMOVUPS (SI)(AX*4), Y1
	VADDPS  16(SI)(AX*4), Y1, Y1
	VMULPS  Y6, Y1, Y1
	VADDPS  Y1, Y0, Y0
	NEXT

out:
	MOVQ AX, done+64(FP)
	RET

TEXT ·addSlopeEnergyWide(SB), NOSPLIT, $0-64
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSS weight+48(FP), Y4

loop:
	NEED(8)
	VMOVUPS 8(SI)(AX*4), Y1
	VSUBPS  (SI)(AX*4), Y1, Y1
	VMULPS  Y1, Y4, Y0
	VMULPS  Y1, Y0, Y0
	VADDPS  (DI)(AX*4), Y0, Y0
	NEXT

out:
	MOVQ AX, done+56(FP)
	RET

DATA counting<>+0(SB)/8, $0.0
DATA counting<>+8(SB)/8, $1.0
DATA counting<>+16(SB)/8, $2.0
DATA counting<>+24(SB)/8, $3.0
DATA counting<>+32(SB)/8, $4.0
GLOBL counting<>(SB), RODATA|NOPTR, $40

// AREAS works out the areas at the four indexes in Y8, and moves those on.
#define AREAS(areas) \
	VMULPD      Y8, Y11, Y0; \
	VADDPD      Y0, Y10, Y0; \
	VADDPD      Y9, Y8, Y8; \
	VCVTTPD2DQY Y0, X1; \
	VCVTDQ2PD   X1, Y2; \
	VSUBPD      Y2, Y0, Y0; \
	VMOVQ       X1, R8; \
	VPEXTRQ     $1, X1, R10; \
	MOVL        R8, R9; \
	MOVL        R10, R11; \
	SHRQ        $32, R8; \
	SHRQ        $32, R10; \
	VMOVUPD     (SI)(R9*8), X1; \
	VINSERTF128 $1, (SI)(R11*8), Y1, Y1; \
	VMOVUPD     (SI)(R8*8), X2; \
	VINSERTF128 $1, (SI)(R10*8), Y2, Y2; \
	VUNPCKLPD   Y2, Y1, Y3; \
	VUNPCKHPD   Y2, Y1, Y2; \
	VSUBPD      Y3, Y2, Y2; \
	VMULPD      Y2, Y0, Y0; \
	VADDPD      Y0, Y3, areas

// spanMeansWide looks four areas ahead, so it leaves at least two values undone.
TEXT ·spanMeansWide(SB), NOSPLIT, $0-80
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	SUBQ         $2, CX
	MOVQ         sums_base+24(FP), SI
	VMOVUPD      counting<>(SB), Y8
	VBROADCASTSD counting<>+32(SB), Y9
	VBROADCASTSD from+48(FP), Y10
	VBROADCASTSD step+56(FP), Y11
	VBROADCASTSD scale+64(FP), Y12
	NEED(4)
	AREAS(Y6)

loop:
	NEED(4)
	AREAS(Y7)
	VPERM2F128 $0x21, Y7, Y6, Y0
	VSUBPD     Y6, Y0, Y0
	VMULPD     Y12, Y0, Y0
	VCVTPD2PSY Y0, X0
	VMOVUPS    X0, (DI)(AX*4)
	VMOVAPD    Y7, Y6
	MOVQ       DX, AX
	JMP        loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+72(FP)
	RET
