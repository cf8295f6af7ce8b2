package morph

import (
	"context"
	"slices"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// leastTranslation is the probability below which an entry of a lexicon is taken for noise.
const leastTranslation = 0.01

// Guided returns a splitter that follows a parallel text (Koehn 2003, section 4.1.4). Each
// occurrence of a word votes for the biggest split whose parts all have a translation in the
// other sentence, or else for none. Words that the text lacks are split by frequency.
//
// The source words must be those that s was made from. It costs two word alignments: one of
// the text as it is, and one with its compounds split, because some translations of a word
// are seen only where it is a part.
func (s *Splitter) Guided(ctx context.Context, pairs []align.Pair, source, target *vocab.Vocabulary, threads int) (*Splitter, error) {
	judge := guide{source: source}
	for i, text := range [][]align.Pair{pairs, s.splitPairs(pairs, source)} {
		var err error
		if judge.lexicons[i], _, err = align.Train(ctx, text, source, target, align.Options{Threads: threads}); err != nil {
			return nil, err
		}
	}
	polls := make([]poll, source.Len())
	for _, pair := range pairs {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for _, word := range pair.Source {
			p := &polls[word]
			if p.votes == nil {
				p.options = s.options(source.Word(word))
				p.votes = make([]int, len(p.options)+1)
			}
			p.votes[1+slices.IndexFunc(p.options, func(o option) bool { return judge.supports(o.parts, pair.Target) })]++
		}
	}
	guided := *s
	guided.decisions = decisions{words: vocab.New(), starts: []uint32{0}}
	for word, p := range polls {
		if spelling := source.Word(uint32(word)); len(p.options) > 0 || p.votes != nil && s.Split(spelling) != nil {
			guided.decide(spelling, p.winner())
		}
	}
	return &guided, nil
}

func (s *Splitter) splitPairs(pairs []align.Pair, source *vocab.Vocabulary) []align.Pair {
	parts := make([][]uint32, source.Len())
	for word := range parts {
		for _, part := range s.Split(source.Word(uint32(word))) {
			id, _ := source.ID(part)
			parts[word] = append(parts[word], id)
		}
		if parts[word] == nil {
			parts[word] = []uint32{uint32(word)}
		}
	}
	split := make([]align.Pair, len(pairs))
	for i, pair := range pairs {
		split[i].Target = pair.Target
		for _, word := range pair.Source {
			split[i].Source = append(split[i].Source, parts[word]...)
		}
	}
	return split
}

// decisions hold how the words of a parallel text are split.
type decisions struct {
	words  *vocab.Vocabulary
	starts []uint32 // per word, of its parts, and one more
	parts  []uint32 // in the splitter's words
}

// decided returns the parts of a word, and whether the parallel text had it.
func (s *Splitter) decided(word string) (parts []string, ok bool) {
	id, ok := s.decisions.words.ID(word)
	if !ok {
		return nil, false
	}
	for _, part := range s.decisions.parts[s.decisions.starts[id]:s.decisions.starts[id+1]] {
		parts = append(parts, s.words.Word(part))
	}
	return parts, true
}

func (s *Splitter) decide(word string, parts []string) {
	d := &s.decisions
	d.words.Add(word)
	for _, part := range parts {
		id, _ := s.words.ID(part)
		d.parts = append(d.parts, id)
	}
	d.starts = append(d.starts, uint32(len(d.parts)))
}

// A poll counts the votes of a word's occurrences: for leaving it whole, then for each option.
type poll struct {
	options []option
	votes   []int
}

func (p *poll) winner() []string {
	if best := slices.Index(p.votes, slices.Max(p.votes)); best > 0 {
		return p.options[best-1].parts
	}
	return nil
}

// A guide looks for the translations of parts.
type guide struct {
	source   *vocab.Vocabulary
	lexicons [2]*align.Model
}

// supports reports whether each part has a translation of its own in a sentence.
func (g *guide) supports(parts []string, sentence []uint32) bool {
	var taken []int
	for _, part := range parts {
		id, _ := g.source.ID(part)
		at, likeliest := -1, float32(leastTranslation)
		for j, word := range sentence {
			for _, lexicon := range g.lexicons {
				if p, _ := lexicon.Probabilities(id, word); p >= likeliest && !slices.Contains(taken, j) {
					at, likeliest = j, p
				}
			}
		}
		if at < 0 {
			return false
		}
		taken = append(taken, at)
	}
	return true
}
