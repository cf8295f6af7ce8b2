package align

const (
	jumpSample  = 400_000
	smallCorpus = 100_000
)

var (
	diagonalTension float32 = 4
	linkThreshold   float32 = 0.45
	otherVote       float32 = 0.4
	jumpFlatness    float32 = 4
	jumpUniform     float32 = 0.02
	jumpSmoothing   float32 = 100
	stemLength      float32 = 4
	emptySmoothing  float32 = 0.03
	unlinkedMass    float32 = 0.5
	emptyOdds       float32 = 0.12
	wordSmoothing   float32 = 5
	stemSmoothing   float32 = 2
	restWeight      float32 = 0.3
	wordDiscount    float32 = 1
	stemDiscount    float32 = 0.5
	spellingCount   float32 = 3
	warmPasses      float32 = 2
	mainPasses      float32 = 3
	hmmLenience     float32 = 0.5
	newSmoothing    float32 = 2
	leastRest       float32 = 0.02
	leastEntry      float32 = 1e-4
	leastCount      float32 = 1e-3
	unseenEmpty     float32 = 1
)
