// Package simd holds the loops that every sample of a recording goes through.
//
// Each function is defined by its loop in Go. Where the processor has AVX2, a
// routine in assembly does as many of the first items as it can, by the same
// operations in the same order, and says where the loop is to go on. So the
// result is the same to the bit with or without it.
package simd
