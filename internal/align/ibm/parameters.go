package ibm

// The schedule is that of Och and Ney (2003).
const (
	exactPasses    = 5 // of Model 1, and again of Model 2
	climbingPasses = 3 // of Model 3, and again of Model 4

	chunkPairs = 128 // how many pairs a thread takes at a time
)

// Smoothing: the count at which a distribution's own evidence weighs as much as the
// coarser one behind it. Chosen by the error rate on French, Spanish and Dutch
// development sets.
const (
	positionSmoothing   = 20.0
	fertilitySmoothing  = 200.0
	distortionSmoothing = 50.0
)

// emptyPosition is Model 2's probability of the empty word's position. If it is learned,
// rare words take over the empty word's work and it dwindles to almost nothing, from
// which Models 3 and 4 do not recover.
const emptyPosition = 0.15

// Limits.
const (
	leastTranslation = 1e-7 // no translation is less likely, so that none is ruled out for good
	leastStored      = 1e-5 // a less likely one is not kept after training
	leastPosterior   = 1e-5 // a less likely link is not worth the cache miss of counting it

	leastNeighbour = -9   // as a logarithm: a neighbour with a smaller share of the summit's probability is not counted
	leastGain      = 1e-3 // a smaller step up may be rounding, and could go round in a circle
	forbidden      = -20  // as a logarithm: the price of each word beyond what the paper allows

	mostEffort = 1 << 20 // ends a climb on text such as one word repeated, where nothing can be ruled out

	leastSource   = 1e-3 // of an English word given a French one, to be listed for a decoder
	mostSources   = 32
	mostInfertile = 1024 // as in Germann et al. (2001)
)
