package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A wordCorpus is a pair of files as word ids.
type wordCorpus struct {
	pairs          []align.Pair
	source, target *wordReader
}

func readWordCorpus(c *cli.Context) (*wordCorpus, error) {
	corpus := &wordCorpus{source: newWordReader(c, c.String("from")), target: newWordReader(c, c.String("to"))}
	bar := newProgress()
	defer bar.clear()
	options := format.Options{Encoding: c.String("encoding"), Progress: func(read, total int64) { bar.update("reading", read, total) }}
	for record, err := range format.Parallel(c.Args().Get(0), c.Args().Get(1), options) {
		if err != nil {
			return nil, err
		}
		if err := c.Err(); err != nil {
			return nil, err
		}
		corpus.pairs = append(corpus.pairs, align.Pair{Source: corpus.source.read(record.Source), Target: corpus.target.read(record.Target)})
	}
	return corpus, nil
}

func (w *wordCorpus) align(c *cli.Context) ([][]align.Link, error) {
	long := 0
	for _, p := range w.pairs {
		if max(len(p.Source), len(p.Target)) > align.MaxWords {
			long++
		}
	}
	if long > 0 {
		fmt.Fprintf(os.Stderr, "precedent: no links for %s with more than %d words on a side\n", count(long, "pair"), align.MaxWords)
	}
	bar := newProgress()
	defer bar.clear()
	_, links, err := align.Train(c.Context, w.pairs, w.source.words, w.target.words, align.Options{
		Model:     align.Kind(slices.Index(align.KindNames(), c.String("model"))),
		Heuristic: align.Heuristic(slices.Index(align.HeuristicNames(), c.String("symmetrize"))),
		Threads:   c.Int("threads"),
		Progress:  func(done, total int) { bar.update("aligning", int64(done), int64(total)) },
	})
	return links, err
}

// describe returns the JSON form of a pair's links.
func (w *wordCorpus) describe(pair int, links []align.Link) any {
	positions := make([][2]uint16, len(links))
	for i, l := range links {
		positions[i] = [2]uint16{l.Source, l.Target}
	}
	return struct {
		Source []string    `json:"source"`
		Target []string    `json:"target"`
		Links  [][2]uint16 `json:"links"`
	}{w.source.spell(w.pairs[pair].Source), w.target.spell(w.pairs[pair].Target), positions}
}

// A wordReader numbers the lower-cased words of one side.
type wordReader struct {
	tokenizer *text.Tokenizer // nil to split at spaces
	words     *vocab.Vocabulary
}

func newWordReader(c *cli.Context, language string) *wordReader {
	r := &wordReader{words: vocab.New("")} // the aligner keeps id 0 for the empty word
	if !c.Bool("tokenized") {
		r.tokenizer = text.NewTokenizer(language, false)
	}
	return r
}

func (r *wordReader) read(line string) []uint32 {
	var words []string
	if r.tokenizer == nil {
		// Other kinds of space may be words, and positions must be those the user counts.
		words = strings.FieldsFunc(line, func(c rune) bool { return c == ' ' || c == '\t' })
	} else {
		// Text rather than Key: a number is best matched by its digits, not its class.
		for _, token := range r.tokenizer.Split(line).Tokens {
			words = append(words, token.Text)
		}
	}
	ids := make([]uint32, len(words))
	for i, word := range words {
		ids[i] = r.words.Add(strings.ToLower(word))
	}
	return ids
}

func (r *wordReader) spell(ids []uint32) []string {
	words := make([]string, len(ids))
	for i, id := range ids {
		words[i] = r.words.Word(id)
	}
	return words
}
