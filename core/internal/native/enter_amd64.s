//go:build unix || windows

#include "textflag.h"

// func enter(entry, resume uintptr, memory, lane, block, constants, frame *float64, lanes int) (call, remaining int)
TEXT ·enter(SB), NOSPLIT, $8-80
	MOVQ    entry+0(FP), AX
	MOVQ    resume+8(FP), R10
	MOVQ    memory+16(FP), DX
	MOVQ    lane+24(FP), SI
	MOVQ    block+32(FP), R8
	MOVQ    constants+40(FP), R9
	MOVQ    frame+48(FP), DI
	MOVQ    lanes+56(FP), CX
	CALL    AX
	VZEROUPPER
	MOVLQSX AX, AX
	MOVQ    AX, call+64(FP)
	MOVQ    CX, remaining+72(FP)
	RET
