// Package simd holds the loops that every sample of a recording goes through.
//
// Each function is defined by its loop in Go. Where the processor has AVX2, a
// routine in assembly does as many of the first items as it can, and says
// where the loop is to go on. It rounds as the loop does, so the result is the
// same to the bit with or without it.
package simd
