#include "wide_amd64.h"

TEXT ·bandsWide(SB), NOSPLIT, $0-56
	BEGIN
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	SHRQ $1, CX
	MOVQ src_base+24(FP), SI
	MAGNITUDE(Y6)

loop:
	NEED(4)
	VMOVUPD    24(SI)(AX*8), Y0
	VADDPD     Y0, Y0, Y0
	VSUBPD     (SI)(AX*8), Y0, Y0
	VSUBPD     48(SI)(AX*8), Y0, Y0
	VANDPD     Y6, Y0, Y0
	VMOVUPD    40(SI)(AX*8), Y1
	VSUBPD     8(SI)(AX*8), Y1, Y1
	VANDPD     Y6, Y1, Y1
	VUNPCKLPD  Y1, Y0, Y2
	VUNPCKHPD  Y1, Y0, Y3
	VPERM2F128 $0x20, Y3, Y2, Y0
	VPERM2F128 $0x31, Y3, Y2, Y1
	VMOVUPD    Y0, (DI)
	VMOVUPD    Y1, 32(DI)
	ADDQ       $64, DI
	MOVQ       DX, AX
	JMP        loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+48(FP)
	RET

// slidePairsWide does all the pairs or none, as it keeps the running sums.
TEXT ·slidePairsWide(SB), NOSPLIT, $0-64
	BEGIN
	MOVQ     pairs_base+0(FP), DI
	MOVQ     ahead_base+24(FP), SI
	MOVQ     ahead_len+32(FP), CX
	SHRQ     $1, CX
	VMOVDDUP scale+48(FP), X5
	MAGNITUDE(X6)
	VXORPD   X0, X0, X0

loop:
	NEED(1)
	VMOVUPD (SI), X1
	VSUBPD  (DI), X1, X1
	VADDPD  X1, X0, X0
	VANDPD  X6, X0, X1
	VMULPD  X5, X1, X1
	VMOVUPD X1, (DI)
	ADDQ    $16, SI
	ADDQ    $16, DI
	MOVQ    DX, AX
	JMP     loop

end:
out:
	MOVQ AX, done+56(FP)
	RET

TEXT ·pairRangesWide(SB), NOSPLIT, $0-96
	BEGIN
	MOVQ highs_base+0(FP), DI
	MOVQ highs_len+8(FP), CX
	SHRQ $1, CX
	MOVQ lows_base+24(FP), R8
	MOVQ pairs_base+48(FP), SI
	MOVQ blockLength+72(FP), R9
	SHLQ $4, R9
	MOVQ step+80(FP), R10
	SHLQ $4, R10

loop:
	NEED(1)
	VMOVUPD (SI), X0
	VMOVAPD X0, X1
	MOVQ    R10, BX

block:
	CMPQ   BX, R9
	JGE    store
	VMAXPD (SI)(BX*1), X0, X0
	VMINPD (SI)(BX*1), X1, X1
	ADDQ   R10, BX
	JMP    block

store:
	VMOVUPD X0, (DI)
	VMOVUPD X1, (R8)
	ADDQ    $16, DI
	ADDQ    $16, R8
	ADDQ    R9, SI
	MOVQ    DX, AX
	JMP     loop

end:
out:
	MOVQ AX, done+88(FP)
	RET

TEXT ·addPairsWide(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ     dst_base+0(FP), DI
	MOVQ     dst_len+8(FP), CX
	MOVQ     pairs_base+24(FP), SI
	VMOVDDUP first+48(FP), X4
	VMOVDDUP second+56(FP), X5

loop:
	NEED(2)
	VMOVUPD   (SI), X2
	VUNPCKLPD 16(SI), X2, X0
	VUNPCKHPD 16(SI), X2, X1
	VMULPD    X4, X0, X0
	VMULPD    X5, X1, X1
	VADDPD    X1, X0, X0
	VADDPD    (DI)(AX*8), X0, X0
	VMOVUPD   X0, (DI)(AX*8)
	ADDQ      $32, SI
	MOVQ      DX, AX
	JMP       loop

end:
out:
	MOVQ AX, done+64(FP)
	RET
