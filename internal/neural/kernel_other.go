//go:build !amd64 || purego

package neural

func (p *product) run() { p.runPortable() }

func ascend(weights, squares, slopes []float32, rate float32) {
	ascendPortable(weights, squares, slopes, rate)
}

func keepWherePositive(values, gates []float32) { keepWherePositivePortable(values, gates) }
