#include "wide_amd64.h"

// For four groups of three bytes: the low byte first, the middle byte last.
DATA spread<>+0(SB)/8, $0x0480800301808000
DATA spread<>+8(SB)/8, $0x0a80800907808006
GLOBL spread<>(SB), RODATA|NOPTR, $16

TEXT ·unpack12Wide(SB), NOSPLIT, $0-72
	BEGIN
	MOVQ           dst_base+0(FP), DI
	MOVQ           dst_len+8(FP), CX
	MOVQ           raw_base+24(FP), SI
	MOVQ           raw_len+32(FP), BX
	VMOVQ          low+48(FP), X0
	VPBROADCASTD   X0, Y0
	VBROADCASTI128 spread<>(SB), Y4
	VPADDD         Y0, Y4, Y4
	VMOVQ          lift+56(FP), X5
	VPCMPEQD       Y6, Y6, Y6
	VPSRLD         $24, Y6, Y6

loop:
	NEED(8)
	CMPQ        BX, $28            // the loads reach four bytes past the eight groups
	JLT         end
	VMOVDQU     (SI), X0
	VINSERTI128 $1, 12(SI), Y0, Y0
	VPSHUFB     Y4, Y0, Y0
	VPSLLD      X5, Y0, Y1
	VPSRAD      $28, Y1, Y1
	VPSLLD      $8, Y1, Y1
	VPAND       Y6, Y0, Y0
	VPOR        Y1, Y0, Y0
	VMOVDQU     Y0, (DI)(AX*4)
	ADDQ        $24, SI
	SUBQ        $24, BX
	MOVQ        DX, AX
	JMP         loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+64(FP)
	RET

TEXT ·sumWide(SB), NOSPLIT, $0-36
	XORL  BX, BX
	BEGIN
	MOVQ  values_base+0(FP), SI
	MOVQ  values_len+8(FP), CX
	VPXOR Y0, Y0, Y0

loop:
	NEED(8)
	VPADDD (SI)(AX*4), Y0, Y0
	MOVQ   DX, AX
	JMP    loop

end:
	VEXTRACTI128 $1, Y0, X1
	VPADDD       X1, X0, X0
	VPHADDD      X0, X0, X0
	VPHADDD      X0, X0, X0
	VMOVD        X0, BX
	VZEROUPPER

out:
	MOVQ AX, done+24(FP)
	MOVL BX, sum+32(FP)
	RET

// calibrateWide multiplies by the inverse and corrects by the exact remainder. That
// gives the rounded quotient in a fraction of a division's time.
TEXT ·calibrateWide(SB), NOSPLIT, $0-96
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         values_base+24(FP), SI
	MOVQ         values_len+32(FP), CX
	VBROADCASTSD baseline+48(FP), Y4
	VBROADCASTSD gain+56(FP), Y5
	VBROADCASTSD inverse+64(FP), Y8
	VBROADCASTSD invalid+72(FP), Y6
	VBROADCASTSD nan+80(FP), Y7

loop:
	NEED(4)
	VCVTDQ2PD    (SI)(AX*4), Y0
	VCMPPD       $0, Y6, Y0, Y1 // equal
	VSUBPD       Y4, Y0, Y0
	VMULPD       Y8, Y0, Y2
	VFNMADD231PD Y5, Y2, Y0
	VFMADD231PD  Y8, Y0, Y2
	VBLENDVPD    Y1, Y7, Y2, Y0
	VMOVUPD      Y0, (DI)(AX*8)
	MOVQ         DX, AX
	JMP          loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+88(FP)
	RET

// nextSpikeWide stops at the first four samples that hold a spike.
TEXT ·nextSpikeWide(SB), NOSPLIT, $0-56
	MOVQ         from+24(FP), AX
	CMPB         ·wide(SB), $0
	JEQ          out
	MOVQ         samples_base+0(FP), SI
	MOVQ         samples_len+8(FP), CX
	MOVQ         width+32(FP), BX
	SUBQ         BX, CX
	LEAQ         (SI)(BX*8), R9
	NEGQ         BX
	LEAQ         (SI)(BX*8), R8
	VBROADCASTSD leapSquared+40(FP), Y5
	MAGNITUDE(Y6)
	MOVQ         $0x3FE0000000000000, BX // a half
	VMOVQ        BX, X7
	VBROADCASTSD X7, Y7

loop:
	NEED(4)
	VMOVUPD (SI)(AX*8), Y0
	VSUBPD  -8(SI)(AX*8), Y0, Y1
	VMULPD  Y1, Y1, Y1
	VCMPPD  $1, Y1, Y5, Y1       // leap² < step²
	VMOVUPD (R8)(AX*8), Y2
	VMOVUPD (R9)(AX*8), Y3
	VSUBPD  Y2, Y3, Y4
	VANDPD  Y6, Y4, Y4
	VADDPD  Y4, Y4, Y4
	VADDPD  Y3, Y2, Y2
	VMULPD  Y7, Y2, Y2
	VSUBPD  Y2, Y0, Y0
	VANDPD  Y6, Y0, Y0
	VCMPPD  $1, Y0, Y4, Y0       // twice the sides' difference < height
	VPTEST  Y0, Y1
	JNE     end
	MOVQ    DX, AX
	JMP     loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+48(FP)
	RET

TEXT ·fiveTapsWide(SB), NOSPLIT, $0-80
	BEGIN
	MOVQ         dst_base+0(FP), DI
	MOVQ         dst_len+8(FP), CX
	MOVQ         src_base+24(FP), SI
	VBROADCASTSD outer+48(FP), Y4
	VBROADCASTSD inner+56(FP), Y5
	VBROADCASTSD centre+64(FP), Y6

loop:
	NEED(4)
	VMOVUPD (SI)(AX*8), Y0
	VADDPD  32(SI)(AX*8), Y0, Y0
	VMULPD  Y4, Y0, Y0
	VMOVUPD 8(SI)(AX*8), Y1
	VADDPD  24(SI)(AX*8), Y1, Y1
	VMULPD  Y5, Y1, Y1
	VADDPD  Y1, Y0, Y0
	VMULPD  16(SI)(AX*8), Y6, Y1
	VADDPD  Y1, Y0, Y0
	VMOVUPD Y0, (DI)(AX*8)
	MOVQ    DX, AX
	JMP     loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+72(FP)
	RET

// TERM adds to a sum the product of one weight, at index BX, with four samples.
#define TERM(offset, sum) \
	VBROADCASTSD offset(R8)(BX*8), Y4; \
	VMULPD       offset(R10)(BX*8), Y4, Y4; \
	VADDPD       Y4, sum, sum

// correlateWide works out four neighbouring products at once.
TEXT ·correlateWide(SB), NOSPLIT, $0-80
	BEGIN
	MOVQ dst_base+0(FP), DI
	MOVQ dst_len+8(FP), CX
	MOVQ samples_base+24(FP), SI
	MOVQ weights_base+48(FP), R8
	MOVQ weights_len+56(FP), R9
	MOVQ R9, R11
	ANDQ $-4, R11

loop:
	NEED(4)
	LEAQ   (SI)(AX*8), R10
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	XORQ   BX, BX

fours:
	CMPQ BX, R11
	JGE  join
	TERM(0, Y0)
	TERM(8, Y1)
	TERM(16, Y2)
	TERM(24, Y3)
	ADDQ $4, BX
	JMP  fours

join:
	VADDPD Y1, Y0, Y0
	VADDPD Y2, Y0, Y0
	VADDPD Y3, Y0, Y0

rest:
	CMPQ BX, R9
	JGE  store
	TERM(0, Y0)
	INCQ BX
	JMP  rest

store:
	VMOVUPD Y0, (DI)(AX*8)
	MOVQ    DX, AX
	JMP     loop

end:
	VZEROUPPER

out:
	MOVQ AX, done+72(FP)
	RET
