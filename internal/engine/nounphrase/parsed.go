package nounphrase

import (
	"context"
	"iter"
	"slices"

	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/store"
)

// A Parser gives trees in one language.
type Parser struct {
	*syntax.Analyser
	Language string
}

func (p Parser) finder(s text.Sentence) *finder { return newFinder(p.Tree(s), p.Language) }

// A Corpus is the examples of a model, with the means to parse them.
type Corpus struct {
	Model          *model.Model
	Examples       iter.Seq2[store.Example, error] // those that the model lacks are passed over
	Source, Target Parser
	Threads        int
	Progress       func(done, total int) // may be nil
}

// A parsed is an aligned pair with its trees.
type parsed struct {
	*bitext.Pair
	source, target *finder
	tokens         []int // by source word; a target word is a token
}

func (c *Corpus) parse(l *model.Layout, source text.Sentence, target string) *parsed {
	return &parsed{Pair: &l.Pair, source: c.Source.finder(source), target: c.Target.finder(c.Model.PlainTarget(target)), tokens: l.SourceIndexes(source)}
}

// layout returns an example with its source words in the model's order. If that is not the
// order of the text, it is still the one in which the decoder looks for phrases.
func (c *Corpus) layout(e *store.Example) (*model.Layout, bool) {
	l, ok := c.Model.Layout(e)
	if !ok {
		return nil, false
	}
	at, _ := c.Model.Corpus.Find(e.ID)
	c.Model.Corpus.Pair(at, &l.Pair)
	written := slices.Clone(l.SourceTokens)
	for i, place := range l.Places {
		l.SourceTokens[i] = written[place]
	}
	return l, true
}

// eachParsed hands take, in the order of the examples, what work makes of each in parallel.
func eachParsed[T any](ctx context.Context, c *Corpus, work func(*parsed) T, take func(T)) error {
	done, total := 0, c.Model.Corpus.Len()
	parse := func(e *store.Example) (result T, ok bool) {
		l, ok := c.layout(e)
		if ok {
			result = work(c.parse(l, c.Model.PlainSource(e.Source), e.Target))
		}
		return result, ok
	}
	return model.ParseEach(ctx, c.Threads, c.Examples, parse, func(results []T) {
		for _, result := range results {
			take(result)
		}
		if done += len(results); c.Progress != nil {
			c.Progress(done, total)
		}
	})
}
