package engine

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/phrasal"
)

const hybridName = "hybrid"

// hybridMinScore is the least match score of an example that the hybrid looks at.
// Those too far to be repaired still say something about a candidate's words.
const hybridMinScore = 40

// Above largeMemory examples, the hybrid does without analogy and without examples too far
// to repair. Finding those costs in proportion to the memory, and the decoder does not.
const largeMemory = 500_000

// mostConfidence leaves 1 to exact matches.
const mostConfidence = 0.99

func hybridMethod() Method {
	return Method{
		Name: hybridName, Summary: "an exact match, or the best of the decoder and the other engines under one tuned model",
		Switches: append(slices.Concat(searchSwitches(), bonusSwitches()), toggle("guests", "consult the further engines that training found helpful", true)),
		exact:    true, build: newHybrid,
	}
}

// hybridSearch can afford the language model of word classes too.
func hybridSearch() searchKind {
	return searchKind{name: hybridName, simpler: fragmentName, bonuses: phrasal.AllBonuses, streams: 2}
}

// hybrid pools the decoder's best translations with those of the example-based
// engines, and lets one linear model choose on features that any of them has.
type hybrid struct {
	search     *searcher
	size       int // of the decoder's list
	budget     int // for analogy
	minScore   int
	guests     []guest
	finder     *wordFinder // nil with no dictionary
	judge      judge
	names      []string // of the weights
	weights    verdict
	confidence signs

	drafts     []draft
	index      numeric.Index
	words      []uint32
	neighbours []precedent
}

// A draft is a candidate that has not been written out yet.
type draft struct {
	engine   string
	decoded  *decoder.Derivation // nil for one that came as text
	written  Candidate           // if it came as text
	guest    bool                // only a guest proposed it
	words    []uint32
	features verdict
	score    float32
}

func newHybrid(s *System, c *Config) (Engine, error) { return buildHybrid(s, c) }

func buildHybrid(s *System, c *Config) (h *hybrid, err error) {
	h = &hybrid{search: hybridSearch().searcher(s, c), judge: judge{system: s}}
	h.size, h.budget = [...]int{fast: 20, normal: 100, best: 400}[c.effort], [...]int{fast: 0, normal: 6000, best: 60_000}[c.effort]
	if h.minScore = hybridMinScore; s.Memory.Examples > largeMemory && c.effort != best {
		h.minScore, h.budget = exampleMinScore, 0
	}
	if h.finder, err = newWordFinder(s); err != nil {
		return nil, err
	}
	h.judge.finder = h.finder
	if c.effort != fast && c.on("guests", true) {
		if h.guests, err = openGuests(s, s.Model.Settings.Guests); err != nil {
			return nil, err
		}
	}
	var names []string
	for i := range h.guests {
		names = append(names, h.guests[i].name)
	}
	h.names, h.weights = verdictFeatures(names...)
	s.Model.Settings.Weigh(choiceWeights, h.names, h.weights[:])
	names, h.confidence = confidenceSigns()
	s.Model.Settings.Weigh(confidenceWeights, names, h.confidence[:])
	return h, nil
}

func (h *hybrid) Translate(in *Input, n int) ([]Candidate, error) {
	if err := h.draft(in, max(n, h.size)); err != nil {
		return nil, err
	}
	var candidates []Candidate
	for i := 0; i < len(h.drafts) && len(candidates) < n; i++ {
		d := &h.drafts[i]
		c := h.write(in, d)
		signs := h.signs(in, d)
		c.Score, c.Confidence = d.score, min(mostConfidence, max(0, float64(numeric.Dot(signs[:], h.confidence[:]))))
		c.Features = named(h.names, d.features[:])
		candidates = appendDistinct(candidates, c)
	}
	return candidates, nil
}

func (h *hybrid) write(in *Input, d *draft) Candidate {
	if d.decoded == nil {
		return d.written
	}
	return h.finder.render(h.search.system, in, d.engine, d.decoded.Steps)
}

// draft fills h.drafts with all candidates for an input, the best first.
func (h *hybrid) draft(in *Input, n int) (err error) {
	h.drafts, h.words = h.drafts[:0], h.words[:0]
	h.index.Reset(2 * n)
	if h.neighbours, err = h.search.system.precedents(in, exampleCount, h.minScore); err != nil {
		return err
	}
	h.finder.load(in.words, &h.search.settings)
	h.search.load(in)
	decoded := h.search.Decoder.Translate(n)
	for i := range decoded {
		h.addDecoded(fragmentName, &decoded[i]).features[margin] = decoded[i].Score - decoded[0].Score
	}
	h.addRepairs(in)
	if err := h.addNearest(in); err != nil {
		return err
	}
	if err := h.addAnalogies(in); err != nil {
		return err
	}
	// What the decoder did not propose is taken to score like the last that it did.
	for i := len(decoded); i < len(h.drafts); i++ {
		h.drafts[i].features[margin] = h.drafts[len(decoded)-1].features[margin]
	}
	if err := h.addGuests(in); err != nil { // each is its engine's best, so it has no margin
		return err
	}
	h.judge.judge(in, h.neighbours, h.drafts, len(decoded))
	h.dropUnfaithful()
	for i := range h.drafts {
		h.drafts[i].score = numeric.Dot(h.drafts[i].features[:], h.weights[:])
	}
	slices.SortStableFunc(h.drafts, func(a, b draft) int { return cmp.Compare(b.score, a.score) })
	return nil
}

// dropUnfaithful drops the drafts from elsewhere that lose or invent more than the decoder's best.
// BLEU hardly minds a lost "not", so tuning would let a fluent example that lacks one win.
func (h *hybrid) dropUnfaithful() {
	const tolerated = 0.5 // less than the need of one word that matters
	faults := func(d *draft) float32 { return d.features[lost] + d.features[invented] }
	most := faults(&h.drafts[0]) + tolerated
	mostLost := h.drafts[0].features[lost] + tolerated
	h.drafts = slices.DeleteFunc(h.drafts, func(d draft) bool {
		if d.guest { // it may know words that the examples do not, and those seem invented
			return d.features[lost] > mostLost
		}
		return d.engine != fragmentName && faults(&d) > most
	})
}

// add returns the draft with the given words, and whether it is new.
func (h *hybrid) add(engine string, words []uint32) (*draft, bool) {
	at, known := h.index.Intern(numeric.HashWords(words), int32(len(h.drafts)))
	if !known {
		h.drafts = append(h.drafts, draft{engine: engine, words: words})
	}
	return &h.drafts[at], !known
}

func (h *hybrid) addDecoded(engine string, decoded *decoder.Derivation) *draft {
	first := len(h.words)
	h.words = appendWords(h.words, decoded.Steps)
	d, fresh := h.add(engine, slices.Clip(h.words[first:]))
	if fresh {
		d.decoded = decoded
	}
	return d
}

func (h *hybrid) addRepairs(in *Input) {
	near := slices.IndexFunc(h.neighbours, func(n precedent) bool { return n.tooFar() })
	if near < 0 {
		near = len(h.neighbours)
	}
	repairs := h.search.repairs(in, h.neighbours[:near])
	for i := range repairs {
		r := &repairs[i]
		d := h.addDecoded(exampleName, &r.Derivation)
		if d.features[repaired] > 0 {
			continue
		}
		d.features[repaired] = float32(numeric.Exp(float64(r.merit - repairs[0].merit)))
		d.features[repairedNear] = d.features[repaired] * float32(r.Similarity)
		if d.engine == exampleName {
			d.features[onlyRepaired] = 1
		}
	}
}

// addAnalogies tries analogy where it has a chance: on short sentences with near examples.
func (h *hybrid) addAnalogies(in *Input) error {
	const longest, most = 16, 3
	if h.budget == 0 || len(in.givens) > 0 || len(in.Text.Tokens) > longest || len(h.neighbours) == 0 || h.neighbours[0].tooFar() {
		return nil
	}
	candidates, err := h.search.system.analogies(in, h.budget)
	for _, c := range candidates[:min(len(candidates), most)] {
		d, fresh := h.add(c.Engine, h.search.system.Model.TargetWords(c.Text))
		if d.features[analogous] += float32(c.Confidence); fresh {
			d.written, d.features[onlyAnalogous] = c, 1
			d.written.Unknown = in.words.Unknown()
		}
	}
	return err
}

// addNearest proposes the nearest examples' translations as they are, which is right
// when the sources differ in a way that the target language does not show.
func (h *hybrid) addNearest(in *Input) error {
	const mostVerbatim = 3
	s := h.search.system
	if len(in.givens) > 0 {
		return nil
	}
	for _, neighbour := range h.neighbours[:min(len(h.neighbours), mostVerbatim)] {
		if neighbour.tooFar() {
			break
		}
		if at, known := h.index.Get(numeric.HashWords(neighbour.pair.Target.Words)); known {
			near := &h.drafts[at].features[verbatimNear]
			*near = max(*near, float32(neighbour.Similarity))
			continue
		}
		example, err := s.View.Example(neighbour.ID)
		if err != nil {
			return err
		}
		var ok bool
		if example.Target, ok = s.CarryOver(in.Text, example.Source, example.Target); !ok {
			continue
		}
		d, _ := h.add(memoryName, neighbour.pair.Target.Words)
		d.features[verbatimNear], d.features[onlyVerbatim] = float32(neighbour.Similarity), 1
		d.written = verbatim(in, &example, neighbour.Similarity)
		d.written.Unknown = in.words.Unknown()
	}
	return nil
}
