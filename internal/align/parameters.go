package align

import "math"

func sqrt(x float32) float32 { return float32(math.Sqrt(float64(x))) }

var (
	diagonalTension float32 = 4
	linkThreshold   float32 = 0.4
	mixOther        float32 = 0
	jumpFlat        float32 = 2
	jumpUniform     float32 = 0.02
	jumpSmoothing   float32 = 100
	stemLength      float32 = 4
	minCognate      float32 = 3
	classes         float32 = 126
	emptySmooth     float32 = 0.05
	freqMix         float32 = 0
	emptyWeight     float32 = 0.1
	wordSmoothing   float32 = 5
	stemSmoothing   float32 = 2
	restWeight      float32 = 1
	baseFlat        float32 = 0.5
	leastEmission   float32 = 1e-9
	wordDiscount    float32 = 0.5
	stemDiscount    float32 = 0.5
	firstDiscount   float32 = 0.01
	spellingCount   float32 = 2
	warmKind        float32 = 1
	warmPasses      float32 = 2
	mainPasses      float32 = 4
	rootMain        float32 = 0
	rootWarm        float32 = 0
	newSmoothing    float32 = 2
)
