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
