package metric

import (
	"context"
	"fmt"
	"math"
	"strconv"

	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// Options say how text is read. The zero value is sacreBLEU's default: case
// counts, and words are cut by the 13a rules. TER heeds neither option: it
// always lower-cases and cuts at white space.
type Options struct {
	Lowercase bool
	Tokenized bool // cut words at white space only; chrF2++ keeps its own rule
	Threads   int  // all cores if not positive; never changes a result
}

// References are a test set prepared for scoring any number of systems. They are
// safe for concurrent use.
type References struct {
	options    Options
	vocabulary *vocab.Vocabulary
	segments   []segment
}

// A segment holds the references of one source sentence.
type segment struct {
	sentences       []sentence
	words, terWords [][]uint32 // those of the sentences
	bleu            *BLEUReference
	nist            *nistReference
}

// A sentence is one line in each of the forms that the metrics compare.
type sentence struct {
	words, terWords, chrFWords, characters []uint32
}

// NewReferences prepares a test set, in which references[i] holds the one or
// more correct translations of sentence i.
func NewReferences(ctx context.Context, references [][]string, options Options) (*References, error) {
	r := &References{options: options, vocabulary: vocab.New(), segments: make([]segment, len(references))}
	counts := newNgramCounts()
	for i, lines := range references {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if len(lines) == 0 {
			return nil, fmt.Errorf("sentence %d has no reference", i+1)
		}
		s := &r.segments[i]
		for _, line := range lines {
			reference := options.read(line, r.vocabulary.Add)
			s.sentences = append(s.sentences, reference)
			s.words, s.terWords = append(s.words, reference.words), append(s.terWords, reference.terWords)
			counts.add(reference.words)
		}
	}
	err := parallel.For(ctx, options.Threads, len(r.segments), func(_, i int) error {
		s := &r.segments[i]
		s.bleu, s.nist = NewBLEUReference(s.words...), newNISTReference(counts, s.words, r.id("0"))
		return nil
	})
	if err != nil {
		return nil, err
	}
	return r, nil
}

func (o Options) read(line string, id func(word string) uint32) sentence {
	number := func(words []string) []uint32 {
		ids := make([]uint32, len(words))
		for i, word := range words {
			ids[i] = id(word)
		}
		return ids
	}
	lowered := lower(line)
	if o.Lowercase {
		line = lowered
	}
	tokenize := tokenize13a
	if o.Tokenized {
		tokenize = fields
	}
	return sentence{
		words:      number(tokenize(line)),
		terWords:   number(fields(lowered)),
		chrFWords:  number(tokenizeChrF(line)),
		characters: characters(line),
	}
}

// id numbers a word of a hypothesis. All words that no reference has share one
// number, since no metric compares them with each other.
func (r *References) id(word string) uint32 {
	if id, ok := r.vocabulary.ID(word); ok {
		return id
	}
	return math.MaxUint32
}

// Compare returns the statistics of each hypothesis; [Sum] gives the corpus's.
func (r *References) Compare(ctx context.Context, hypotheses []string) ([]Stats, error) {
	if len(hypotheses) != len(r.segments) {
		return nil, fmt.Errorf("%d translations for a test set of %d sentences", len(hypotheses), len(r.segments))
	}
	stats := make([]Stats, len(hypotheses))
	scratch := make([]struct {
		trie    ngramTrie
		shifter shifter
	}, parallel.Threads(r.options.Threads))
	err := parallel.For(ctx, r.options.Threads, len(hypotheses), func(worker, i int) error {
		hypothesis, references, s := r.options.read(hypotheses[i], r.id), &r.segments[i], &stats[i]
		s.BLEU = references.bleu.Stats(hypothesis.words)
		s.NIST = references.nist.stats(hypothesis.words)
		s.ChrF, s.ChrFPlus = compareChrF(hypothesis, references.sentences, &scratch[worker].trie)
		s.TER = fewestErrors(hypothesis.terWords, references.terWords, scratch[worker].shifter.edits)
		s.WER = fewestErrors(hypothesis.words, references.words, edit.Distance)
		s.PER = fewestErrors(hypothesis.words, references.words, unorderedErrors)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return stats, nil
}

// Signature names, in sacreBLEU's notation, the settings that a metric's score
// depends on. Scores are comparable only if their signatures agree.
func (r *References) Signature(m Metric) string {
	letters, tokens := "mixed", "13a"
	if r.options.Lowercase || m == TER {
		letters = "lc"
	}
	if r.options.Tokenized {
		tokens = "none"
	}
	settings := [...]string{
		BLEU:     "eff:no|tok:" + tokens + "|smooth:exp",
		ChrF:     "eff:yes|nc:6|nw:0|space:no",
		ChrFPlus: "eff:yes|nc:6|nw:2|space:no",
		TER:      "tok:tercom|norm:no|punct:yes|asian:no",
		NIST:     "tok:" + tokens + "|n:5",
		WER:      "tok:" + tokens,
		PER:      "tok:" + tokens,
	}
	return "nrefs:" + r.perSentence() + "|case:" + letters + "|" + settings[m]
}

// perSentence returns the number of references that each sentence has, or "var".
func (r *References) perSentence() string {
	count := 0
	for i, s := range r.segments {
		if i > 0 && len(s.sentences) != count {
			return "var"
		}
		count = len(s.sentences)
	}
	return strconv.Itoa(count)
}
