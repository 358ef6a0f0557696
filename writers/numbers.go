package writers

import (
	"encoding/binary"
	"math"
	"math/bits"
	"strconv"
)

// appendNumber appends a space and the shortest text that reads back as v. Whole
// numbers have no exponent, and zero has no sign.
func appendNumber(dst []byte, v float64) []byte {
	if whole := int64(v); float64(whole) == v && math.Abs(v) < 1e15 {
		return appendWhole(dst, whole)
	}
	return strconv.AppendFloat(append(dst, ' '), v, 'g', -1, 64)
}

// appendWhole appends a space and a whole number.
func appendWhole(dst []byte, n int64) []byte {
	if n <= -manyDigits || n >= manyDigits {
		return strconv.AppendInt(append(dst, ' '), n, 10)
	}
	sign := n >> 63 // -1 or 0: signs are too irregular for a branch
	dst = append(dst, ' ', '-')
	return appendDigits(dst[:len(dst)-1-int(sign)], uint32((n^sign)-sign))
}

// manyDigits is the first number whose digits do not fit into a word.
const manyDigits = 100_000_000

// fourDigits has the digits of each number in the bytes of a word, the first lowest.
var fourDigits = func() (table [10000]uint32) {
	for n := range uint32(len(table)) {
		table[n] = n/1000 | n/100%10<<8 | n/10%10<<16 | n%10<<24
	}
	return table
}()

// appendDigits appends a number below manyDigits, all digits at once.
func appendDigits(dst []byte, n uint32) []byte {
	digits := uint64(fourDigits[n/10000]) | uint64(fourDigits[n%10000])<<32
	zeros := bits.TrailingZeros64(digits|1<<56) & 56 // bits at the front; the last digit stays
	return binary.LittleEndian.AppendUint64(dst, (digits|0x30303030_30303030)>>zeros)[:len(dst)+8-zeros>>3]
}
