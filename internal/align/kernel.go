package align

// The vector arithmetic of forward-backward. Each routine has a twin in assembly
// that does the same operations in the same order, and so gives the same bits.
// The float32 conversions keep the compiler from fusing a product with a sum.

// lanes divides the length of every output vector.
const lanes = 16

func padded(n int) int { return (n + lanes - 1) / lanes * lanes }

// slidePortable sets out[k] to the sum over p of weights[p]*taps[origin+k+step*p]:
// a convolution when step is -1, a correlation when it is 1.
func slidePortable(out, weights, taps []float32, origin, step int) {
	for k := 0; k < len(out); k += 8 {
		var s0, s1, s2, s3, s4, s5, s6, s7 float32
		at := origin + k
		for _, w := range weights {
			t := (*[8]float32)(taps[at:])
			s0, s1, s2, s3 = s0+float32(w*t[0]), s1+float32(w*t[1]), s2+float32(w*t[2]), s3+float32(w*t[3])
			s4, s5, s6, s7 = s4+float32(w*t[4]), s5+float32(w*t[5]), s6+float32(w*t[6]), s7+float32(w*t[7])
			at += step
		}
		*(*[8]float32)(out[k:]) = [8]float32{s0, s1, s2, s3, s4, s5, s6, s7}
	}
}

// multiplyPortable sets out[k] to a[k]*b[k]*scale and returns the sum of out.
func multiplyPortable(out, a, b []float32, scale float32) float32 {
	var s [8]float32
	for k := range out {
		out[k] = float32(a[k] * b[k] * scale)
		s[k%8] += out[k]
	}
	return ((s[0] + s[4]) + (s[1] + s[5])) + ((s[2] + s[6]) + (s[3] + s[7]))
}

// blendPortable sets out[k] to a[k]*x + b[k]*y.
func blendPortable(out, a, b []float32, x, y float32) {
	for k := range out {
		out[k] = float32(a[k]*x) + float32(b[k]*y)
	}
}
