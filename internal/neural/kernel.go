package neural

import "math"

// Matrices lie row after row. A product is made in tiles, so its rows and columns must
// be multiples of these.
const (
	tileRows    = 4
	tileColumns = 16
)

// A product is c = a × b, where a has its own strides so that it can be transposed.
type product struct {
	c, a, b              []float32
	rows, depth, columns int
	rowStride, step      int // in a: from row to row, and along a row
}

// multiply sets c to a × b.
func multiply(c, a, b []float32, rows, depth, columns int) {
	(&product{c[:rows*columns], a[:rows*depth], b[:depth*columns], rows, depth, columns, depth, 1}).run()
}

// multiplyTransposed sets c to aᵀ × b.
func multiplyTransposed(c, a, b []float32, rows, depth, columns int) {
	(&product{c[:rows*columns], a[:rows*depth], b[:depth*columns], rows, depth, columns, 1, rows}).run()
}

// The portable kernels define the results. The vector ones do the same operations on
// each element in the same order, and none fuses a product with a sum.

func (p *product) runPortable() {
	for i := range p.rows {
		for j := 0; j < p.columns; j += 8 {
			var s0, s1, s2, s3, s4, s5, s6, s7 float32
			for k := range p.depth {
				a, b := p.a[i*p.rowStride+k*p.step], (*[8]float32)(p.b[k*p.columns+j:])
				s0, s1, s2, s3 = s0+float32(a*b[0]), s1+float32(a*b[1]), s2+float32(a*b[2]), s3+float32(a*b[3])
				s4, s5, s6, s7 = s4+float32(a*b[4]), s5+float32(a*b[5]), s6+float32(a*b[6]), s7+float32(a*b[7])
			}
			*(*[8]float32)(p.c[i*p.columns+j:]) = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
		}
	}
}

// ascendPortable moves each weight up its slope, the less the more it has moved before.
func ascendPortable(weights, squares, slopes []float32, rate float32) {
	for i := range weights {
		squares[i] += float32(slopes[i] * slopes[i])
		weights[i] += slopes[i] * rate / float32(math.Sqrt(float64(squares[i])))
	}
}

// keepWherePositivePortable zeroes the values whose gates are not positive.
func keepWherePositivePortable(values, gates []float32) {
	for i := range values {
		if !(gates[i] > 0) {
			values[i] = 0
		}
	}
}
