package analogy

import (
	"cmp"
	"slices"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/analogy/internal/equation"
	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// A Translator translates by analogy among the examples of one memory. It is safe for
// concurrent use. It is wired together with the project's internal types; programs
// reach it through package precedent.
type Translator struct {
	View           *store.View
	Retriever      *retrieve.Retriever
	Source, Target *text.Tokenizer
	// Exclude holds the ids of examples to leave out. It may be nil.
	Exclude *roaring.Bitmap
	// Budget bounds the work on a sentence, in units of about one look-up of a sum.
	Budget int
	// Recursion is how many sentences that are no examples may lie between an example
	// and the input.
	Recursion int

	// The rest may be nil.

	// Glosses returns some translations of a few words, to serve as dictionary entries.
	Glosses func(words []text.Token) ([]Gloss, error)
	// Paraphrases returns examples that have the same target as the given one.
	Paraphrases func(example uint32) []uint32
	// Corrects reports whether an example overrules older ones that have its source.
	Corrects func(example uint32) bool
	// Known reports whether a target word exists. Without it, no word is coined.
	Known func(word string) bool
}

// A Gloss is a translation of a few words.
type Gloss struct {
	Target  []text.Piece
	Share   float64 // of the words' occurrences that are translated so
	Example uint32  // that shows it
}

// A Product is a translation that analogies have produced.
type Product struct {
	Text string
	// Count is how many equations gave it. In Votes, those among near examples weigh
	// more, and those that lean on other analogies less.
	Count int
	Votes float64
	// Examples are the A, B and C of the weightiest equation. Where C was itself
	// derived, the examples of its equation stand in its place.
	Examples []uint32
}

// The prices of work, in the units of a budget.
const (
	priceOfExample  = 150 // to read and split it
	priceOfGlosses  = 400
	priceOfEquation = 30
	cellsPerUnit    = 12 // of an equation's table
)

const (
	// budgetPerNeighbor is about what it takes to try a near example.
	budgetPerNeighbor = 2500
	mostNeighbors     = 30
	// leastScore is the least match score of an example that is started from.
	leastScore = 40
	// paraphrased is how many of the nearest examples are joined by their paraphrases.
	paraphrased = 4
)

// longestInput is the most tokens in a sentence. Longer ones enter no analogies in practice.
const longestInput = 40

// A search is the work on one sentence.
type search struct {
	*Translator
	index  *index.Index
	input  text.Sentence
	budget int

	lexicon  lexicon
	solver   equation.Solver
	examples map[uint32]*example
	ratios   map[inverted.Sum][][2]uint32
	glosses  map[string][]rendering
	near     []inverted.Sum // of the sources of the near examples
	postings roaring.Bitmap
	err      error // the first failure, which also ends the budget
}

// Translate returns the translations of a sentence that analogies produce, those with
// the most votes first. All have the sentence's literals.
func (t *Translator) Translate(input text.Sentence) ([]Product, error) {
	if len(input.Tokens) == 0 || len(input.Tokens) > longestInput {
		return nil, nil
	}
	top := min(max(t.Budget/budgetPerNeighbor, 3), mostNeighbors)
	neighbors, err := t.Retriever.Nearest(input, retrieve.Options{Top: top, MinScore: leastScore, Exclude: t.Exclude})
	if err != nil || len(neighbors) == 0 {
		return nil, err
	}
	s := &search{
		Translator: t, index: t.Retriever.Index(), input: input, budget: t.Budget,
		examples: map[uint32]*example{}, ratios: map[inverted.Sum][][2]uint32{}, glosses: map[string][]rendering{},
	}
	var products tally
	for _, start := range s.starts(neighbors) {
		if s.budget <= 0 {
			break
		}
		products.merge(s.derive(start))
	}
	if s.err != nil {
		return nil, s.err
	}
	return s.write(products), nil
}

// starts returns the near examples, and after them the paraphrases of the nearest.
func (s *search) starts(neighbors []retrieve.Neighbor) (starts []*example) {
	for _, neighbor := range neighbors {
		e := s.example(neighbor.ID)
		if e != nil && !slices.ContainsFunc(starts, func(newer *example) bool {
			return s.Corrects != nil && slices.Equal(newer.source, e.source) && s.Corrects(newer.ids[0])
		}) {
			starts, s.near = append(starts, e), append(s.near, e.sum())
		}
	}
	if s.Paraphrases == nil {
		return starts
	}
	for _, e := range starts[:min(len(starts), paraphrased)] {
		for _, id := range s.Paraphrases(e.ids[0]) {
			other := s.example(id)
			if other == nil || slices.Equal(e.source, other.source) {
				continue
			}
			if !slices.ContainsFunc(neighbors, func(n retrieve.Neighbor) bool { return n.ID == id }) && !slices.Contains(starts, other) {
				starts = append(starts, other)
			}
			starts = append(starts, s.borrow(e, other)...)
		}
	}
	return starts
}

// borrow pairs an example's source with the further translations of its paraphrase.
func (s *search) borrow(e, paraphrase *example) (borrowed []*example) {
	for _, id := range s.withSum(nil, paraphrase.sum()) {
		if other := s.example(id); other != nil && slices.Equal(other.source, paraphrase.source) && !slices.Equal(other.target, e.target) {
			ids := []uint32{e.ids[0], paraphrase.ids[0], id}
			borrowed = append(borrowed, &example{ids: ids, tokens: e.tokens, source: e.source, target: other.target, trust: paraphraseTrust})
		}
	}
	return borrowed
}

// paraphraseTrust is low, since sources that share a target often do so in one sense only.
const paraphraseTrust = 0.3

// write turns the products into text, and drops those that lose or invent a literal.
func (s *search) write(products tally) (written []Product) {
	slices.SortStableFunc(products, func(a, b product) int { return cmp.Compare(b.votes, a.votes) })
	const mostProducts = 16
	for _, p := range products {
		pieces := s.lexicon.spell(p.target)
		if len(pieces) == 0 {
			continue
		}
		translation, _ := s.Target.Join(pieces, s.input)
		if !sameLiterals(s.input.Tokens, s.Target.Split(translation).Tokens) {
			continue
		}
		if i := slices.IndexFunc(written, func(w Product) bool { return w.Text == translation }); i >= 0 {
			written[i].Count, written[i].Votes = written[i].Count+p.count, written[i].Votes+p.votes
		} else if written = append(written, Product{translation, p.count, p.votes, p.examples}); len(written) == mostProducts {
			break
		}
	}
	slices.SortStableFunc(written, func(a, b Product) int { return cmp.Compare(b.Votes, a.Votes) })
	return written
}

// sameLiterals reports whether the target has each literal of the source once and no
// other, and the ordered ones in order.
func sameLiterals(source, target []text.Token) bool {
	var left []text.Token
	for _, token := range source {
		if token.Literal() {
			left = append(left, token)
		}
	}
	for _, token := range target {
		if !token.Literal() {
			continue
		}
		at := slices.IndexFunc(left, func(l text.Token) bool {
			return l.Text == token.Text || l.Kind == text.Number && text.SameLiteral(l, token)
		})
		if at < 0 || token.Ordered() && slices.ContainsFunc(left[:at], text.Token.Ordered) {
			return false
		}
		left = slices.Delete(left, at, at+1)
	}
	return len(left) == 0
}

func (s *search) fail(err error) {
	s.err, s.budget = cmp.Or(s.err, err), 0
}
