//go:build !purego

package align

import "golang.org/x/sys/cpu"

// These wrappers check the bounds that the assembly takes on trust.

func slide(out, weights, taps []float32, origin, step int) {
	if !cpu.X86.HasAVX2 {
		slidePortable(out, weights, taps, origin, step)
		return
	}
	last := origin + step*(len(weights)-1)
	_, _ = taps[min(origin, last)], taps[max(origin, last)+padded(len(out))-1]
	slideAVX2(&out[0], &weights[0], &taps[origin], len(out)/lanes, len(weights), step)
}

func multiply(out, a, b []float32, scale float32) float32 {
	if !cpu.X86.HasAVX2 {
		return multiplyPortable(out, a, b, scale)
	}
	_, _, _ = out[lanes-1], a[len(out)-1], b[len(out)-1]
	return multiplyAVX2(&out[0], &a[0], &b[0], len(out)/8, scale)
}

func blend(out, a, b []float32, x, y float32) {
	if !cpu.X86.HasAVX2 {
		blendPortable(out, a, b, x, y)
		return
	}
	_, _, _ = out[lanes-1], a[len(out)-1], b[len(out)-1]
	blendAVX2(&out[0], &a[0], &b[0], len(out)/8, x, y)
}

//go:noescape
func slideAVX2(out, weights, taps *float32, blocks, count, step int)

//go:noescape
func multiplyAVX2(out, a, b *float32, vectors int, scale float32) float32

//go:noescape
func blendAVX2(out, a, b *float32, vectors int, x, y float32)
