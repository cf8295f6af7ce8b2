//go:build !purego

package neural

import "golang.org/x/sys/cpu"

func (p *product) run() {
	if !cpu.X86.HasAVX2 {
		p.runPortable()
		return
	}
	for j := 0; j < p.columns; j += tileColumns {
		for i := 0; i < p.rows; i += tileRows {
			tileAVX2(&p.c[i*p.columns+j], &p.a[i*p.rowStride], &p.b[j], p.depth, p.columns, p.rowStride, p.step)
		}
	}
}

func ascend(weights, squares, slopes []float32, rate float32) {
	if n := len(weights); cpu.X86.HasAVX2 {
		ascendAVX2(&weights[0], &squares[:n][0], &slopes[:n][0], n, rate)
	} else {
		ascendPortable(weights, squares, slopes, rate)
	}
}

func keepWherePositive(values, gates []float32) {
	if n := len(values); cpu.X86.HasAVX2 {
		keepWherePositiveAVX2(&values[0], &gates[:n][0], n)
	} else {
		keepWherePositivePortable(values, gates)
	}
}

// The lengths given to these are multiples of 8.

//go:noescape
func tileAVX2(c, a, b *float32, depth, columns, rowStride, step int)

//go:noescape
func ascendAVX2(weights, squares, slopes *float32, n int, rate float32)

//go:noescape
func keepWherePositiveAVX2(values, gates *float32, n int)
