//go:build !amd64 || purego

package align

func slide(out, weights, taps []float32, origin, step int) {
	slidePortable(out, weights, taps, origin, step)
}

func multiply(out, a, b []float32, scale float32) float32 { return multiplyPortable(out, a, b, scale) }

func blend(out, a, b []float32, x, y float32) { blendPortable(out, a, b, x, y) }
