#include "go_asm.h"
#include "textflag.h"

// ASK shifts in the answer of eight rows to the split whose threshold is in Y8.
#define ASK(at, answers) \
	VCMPPS $1, at(R8)(DX*1), Y8, Y9; \
	VPADDD answers, answers, answers; \
	VPSUBD Y9, answers, answers

// DESCEND takes eight rows from node n, the root being 1, to 2n or 2n+1.
#define DESCEND(answers, nodes) \
	VPSRLVD nodes, answers, Y9; \
	VPAND   Y10, Y9, Y9; \
	VPADDD  nodes, nodes, nodes; \
	VPOR    Y9, nodes, nodes

// START moves node n's answer to bit n, and puts the rows at the root.
#define START(answers, nodes) \
	VPADDD  answers, answers, answers; \
	VMOVDQA Y10, nodes

#define STORE(at, nodes) \
	VPSUBD  Y11, nodes, nodes; \
	VMOVDQU nodes, at(DI)

TEXT ·findLeaves(SB), NOSPLIT, $0-32
	MOVQ         leaves+0(FP), DI
	MOVQ         root+8(FP), SI
	MOVQ         depth+16(FP), CX
	MOVQ         values+24(FP), R8
	MOVL         $1, AX
	VMOVD        AX, X10
	VPBROADCASTD X10, Y10
	SHLL         CX, AX
	VMOVD        AX, X11
	VPBROADCASTD X11, Y11               // the number of leaves
	IMUL3Q       $node__size, AX, AX
	LEAQ         (-2*node__size)(SI)(AX*1), BX // the last split
	VPXOR        Y0, Y0, Y0
	VPXOR        Y1, Y1, Y1
	VPXOR        Y2, Y2, Y2
	VPXOR        Y3, Y3, Y3

split:
	MOVL         node_input(BX), DX
	SHLQ         $7, DX
	VBROADCASTSS node_threshold(BX), Y8
	ASK(0, Y0)
	ASK(32, Y1)
	ASK(64, Y2)
	ASK(96, Y3)
	SUBQ         $node__size, BX
	CMPQ         BX, SI
	JCC          split

	START(Y0, Y4)
	START(Y1, Y5)
	START(Y2, Y6)
	START(Y3, Y7)

level:
	DESCEND(Y0, Y4)
	DESCEND(Y1, Y5)
	DESCEND(Y2, Y6)
	DESCEND(Y3, Y7)
	DECQ CX
	JGT  level

	STORE(0, Y4)
	STORE(32, Y5)
	STORE(64, Y6)
	STORE(96, Y7)
	VZEROUPPER
	RET
