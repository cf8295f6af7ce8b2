package align

// The tuned values were chosen together, by the error rate on French, Spanish and
// Dutch development sets, with Japanese and Romanian as checks. Halving or doubling
// most of them moves that rate by a few tenths of a point.

// The schedule.
const (
	warmPasses = 2 // of Model 1, which leaves word order open for the HMM to learn
	mainPasses = 3 // of the HMM; more only overfit

	largeCorpus = 1_000_000 // with more pairs than this, one pass fewer of each kind is enough

	jumpSample = 400_000 // jumps have few parameters, so they are counted on about this many words
	leastCount = 3e-4    // a smaller product of posteriors teaches nothing, and is not written to the table
	leastEntry = 1e-4    // two words less likely than this at the start, both ways, get only the base rate

	// A link is counted by a mixture of the product of its two posteriors and their
	// geometric mean. The product alone starves links of one word to several, and
	// Model 1 is so unsure of everything that it takes the mean alone.
	hmmLenience = 0.4
)

// Translation probabilities.
const (
	wordDiscount = 1.0 // the count that is trusted by half
	stemDiscount = 0.5

	wordSmoothing = 6.0 // the frequency at which a word's own counts weigh as much as its stem's
	stemSmoothing = 2.0 // the same for a stem against the base rate
	newSmoothing  = 4.0 // the same for a word against the base rate, in a stored model, which has no stems

	restWeight = 0.3  // of the base rate; below 1, since most words are not translated as just anything
	leastRest  = 0.04 // even a frequent word is sometimes translated freely

	unlinkedMass  = 0.5 // how far occurrences without a link count against a word's translations
	spellingCount = 3.0 // the links that the same spelling is worth

	stemLength  = 4       // letters
	smallCorpus = 100_000 // with fewer words than this, stems are a letter shorter, to pool more evidence
)

// Positions.
const (
	emptyOdds      = 0.12 // of the empty word against all real ones
	emptySmoothing = 0.03 // the share of any word's occurrences that is added to its unlinked ones

	jumpFlatness  = 4.0   // the first guess halves at this distance from the next word: mild, for distant languages
	jumpSmoothing = 100.0 // the jumps that a class needs before its own counts weigh half
	jumpUniform   = 0.02  // keeps every jump possible
)

// Choosing links.
const (
	linkThreshold = 0.4  // a little below even odds, which balances precision and recall
	otherVote     = 0.35 // the say of the other direction; below the threshold, so that it cannot decide alone
)
