#include "wide_amd64.h"

TEXT ·layerWide(SB), NOSPLIT, $0-104
	BEGIN
	MOVQ  units_base+0(FP), DI
	MOVQ  units_len+8(FP), CX
	MOVQ  weights_base+24(FP), SI
	MOVQ  bias_base+48(FP), R8
	MOVQ  inputs_base+72(FP), R9
	MOVQ  inputs_len+80(FP), R10
	VPXOR Y2, Y2, Y2

loop:
	NEED(8)
	VMOVUPS (R8)(AX*4), Y0
	XORQ    BX, BX

input:
	CMPQ         BX, R10
	JGE          store
	VBROADCASTSS (R9)(BX*4), Y1
	VMULPS       (SI), Y1, Y1
	VADDPS       Y1, Y0, Y0
	ADDQ         $32, SI
	INCQ         BX
	JMP          input

store:
	VPMAXSD Y2, Y0, Y0
	VMOVUPS Y0, (DI)(AX*4)
	MOVQ    DX, AX
	JMP     loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+96(FP)
	RET

DATA logarithm<>+0(SB)/4, $0x7FFFFFFF  // all but the sign
DATA logarithm<>+4(SB)/4, $0x3FF00000  // the bits of 1
DATA logarithm<>+8(SB)/4, $0x00600000  // six octaves
DATA logarithm<>+12(SB)/4, $0xFFA00000 // six octaves down
DATA logarithm<>+16(SB)/4, $0x35000000 // half an octave's inverse, as a float32
GLOBL logarithm<>(SB), RODATA|NOPTR, $20

TEXT ·logRatiosWide(SB), NOSPLIT, $0-56
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         pairs_base+24(FP), SI
	VPBROADCASTD logarithm<>+0(SB), X3
	VPBROADCASTD logarithm<>+4(SB), X4
	VPBROADCASTD logarithm<>+8(SB), X5
	VPBROADCASTD logarithm<>+12(SB), X6
	VPBROADCASTD logarithm<>+16(SB), X7

loop:
	NEED(4)
	VMOVUPD      (SI), Y2
	VUNPCKLPD    32(SI), Y2, Y0
	VUNPCKHPD    32(SI), Y2, Y1
	VDIVPD       Y1, Y0, Y0
	ADDQ         $64, SI
	VEXTRACTF128 $1, Y0, X1
	VSHUFPS      $0xDD, X1, X0, X0 // the high half of each quotient
	VPSHUFD      $0xD8, X0, X0     // back in order
	VPAND        X3, X0, X0
	VPSUBD       X4, X0, X0
	VPMINSD      X5, X0, X0
	VPMAXSD      X6, X0, X0
	VCVTDQ2PS    X0, X0
	VMULPS       X7, X0, X0
	VMOVUPS      X0, (DI)(AX*4)
	MOVQ         DX, AX
	JMP          loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+48(FP)
	RET
