package monolingual

import (
	"context"
	"iter"
	"math"
	"strings"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/vocab"
)

const (
	// longestLine is the most tokens in a line of the corpus. What is longer is seldom prose.
	longestLine = 400
	// parseBatch is how many lines a thread takes at a time.
	parseBatch = 256
)

// A Line is a text in the target language, and the example that it is the target of, or 0.
type Line struct {
	Text    string
	Example uint32
}

// A CorpusBuilder collects the sentences of a corpus.
type CorpusBuilder struct {
	Corpus
	tokenizer *text.Tokenizer
	analyser  *syntax.Analyser
	fused     map[string]bool // by form, whether the treebank has it as several words
}

// NewCorpusBuilder returns a builder for the language of a tokenizer and an analyser.
func NewCorpusBuilder(tokenizer *text.Tokenizer, analyser *syntax.Analyser) *CorpusBuilder {
	return &CorpusBuilder{
		Corpus: Corpus{
			Lemmas: lm.NewVocabulary(), forms: lm.NewVocabulary(), spellings: vocab.New(""),
			tags: vocab.New(""), features: vocab.New(""), relations: vocab.New(""), starts: []uint32{0},
		},
		tokenizer: tokenizer, analyser: analyser, fused: map[string]bool{},
	}
}

type parsedLine struct {
	text    text.Sentence
	tree    syntax.Tree
	example uint32
}

// Add parses lines and adds them. It tells progress how many sentences there are so far.
func (b *CorpusBuilder) Add(ctx context.Context, lines iter.Seq2[Line, error], threads int, progress func(sentences int)) error {
	return parallel.Ordered(ctx, threads, parallel.Batches(lines, parseBatch),
		func(_ int, batch []Line) (parsed []parsedLine, _ error) {
			for _, line := range batch {
				if s, _ := b.tokenizer.Split(line.Text).WithoutElements(); len(s.Tokens) > 0 && len(s.Tokens) <= longestLine {
					parsed = append(parsed, parsedLine{s, b.analyser.Tree(s), line.Example})
				}
			}
			return parsed, nil
		},
		func(batch []parsedLine, _ bool) error {
			for _, line := range batch {
				b.addParsed(line)
			}
			progress(b.Len())
			return nil
		})
}

func (b *CorpusBuilder) addParsed(line parsedLine) {
	keys, forms := b.tokenizer.SourceKeys(line.text), b.tokenizer.TargetKeys(line.text)
	for i, token := range line.text.Tokens {
		w, spelling := line.tree[i], token.Text
		// A dictionary translates "me" and "I" apart. And "cannot" is no mere form of "can".
		if token.Kind != text.Word || w.UPOS == "PRON" || w.Lemma == "" || !strings.EqualFold(w.Lemma, token.Text) && b.isFused(token.Key) {
			w.Lemma = keys[i]
		}
		if token.Kind != text.Word || line.text.Initial(i) && w.UPOS != "PROPN" {
			spelling = ""
		}
		b.addWord(&w, tagName(&w), forms[i], spelling)
	}
	b.endSentence(line.example)
}

func (b *CorpusBuilder) isFused(key string) bool {
	fused, known := b.fused[key]
	if !known {
		s := b.tokenizer.Split(key)
		fused = len(s.Tokens) == 1 && len(b.analyser.Sentence(s).Words) > 1
		b.fused[strings.Clone(key)] = fused
	}
	return fused
}

// Keep adds the sentences of an earlier corpus that came from no example, without parsing them again.
func (b *CorpusBuilder) Keep(earlier *Corpus) {
	for sentence, example := range earlier.examples {
		if example != 0 {
			continue
		}
		tree := earlier.Tree(sentence)
		for i, t := range earlier.Tokens(sentence) {
			b.addWord(&tree[i], earlier.tags.Word(uint32(t.Tag)), earlier.forms.Word(t.Form), earlier.spellings.Word(t.Spelling))
		}
		b.endSentence(0)
	}
}

func (b *CorpusBuilder) addWord(w *syntax.Word, tag, form, spelling string) {
	b.tokens = append(b.tokens, Token{
		Lemma: b.Lemmas.Add(strings.ToLower(w.Lemma)), Form: b.forms.Add(form), Spelling: b.spellings.Add(spelling),
		Tag: Tag(label(b.tags, tag)), Features: label(b.features, w.Features), Relation: label(b.relations, w.Relation), Head: int16(w.Head),
	})
}

func (b *CorpusBuilder) endSentence(example uint32) {
	b.starts, b.examples = append(b.starts, uint32(len(b.tokens))), append(b.examples, example)
}

// label numbers a name, or gives it none if there is no room.
func label(names *vocab.Vocabulary, name string) uint16 {
	if names.Len() < math.MaxUint16 {
		return uint16(names.Add(name))
	}
	id, _ := names.ID(name)
	return uint16(id)
}
