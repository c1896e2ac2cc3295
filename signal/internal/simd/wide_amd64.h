// Every routine counts the items done in AX, and ends at the label "out".

#include "textflag.h"

#define BEGIN \
	XORQ AX, AX; \
	CMPB ·wide(SB), $0; \
	JEQ  out

// NEED goes to the label "end" unless so many items are left below CX.
#define NEED(items) \
	LEAQ items(AX), DX; \
	CMPQ DX, CX; \
	JGT  end

// MAGNITUDE fills a register with the mask that clears a float64's sign.
#define MAGNITUDE(mask) \
	VPCMPEQQ mask, mask, mask; \
	VPSRLQ   $1, mask, mask
