package monolingual

import (
	"cmp"
	"slices"

	"github.com/precedent-mt/precedent/internal/dictionary"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/internal/text"
)

// Resources are all that a translator draws on. They are safe for concurrent use.
type Resources struct {
	Source, Target *text.Tokenizer
	Dictionary     *dictionary.Dictionary
	Stems          *Stems
	Model          *Model
	Rules          Rules
	SourceSyntax   *syntax.Analyser // may be nil
	TargetSyntax   *syntax.Model
	// Restructure, if not nil, returns the words of a source tree in an order nearer the target's.
	Restructure func(syntax.Tree) []int
}

// A Translator is the pipeline. It serves one goroutine.
type Translator struct {
	Resources
	// WordByWord keeps to single words in their written order.
	WordByWord bool
	// FluencyWeight and LengthWeight are generation's say in the choice of a draft.
	FluencyWeight, LengthWeight float32

	commonTags map[string][]Tag
	phrases    map[[2]string][]phrase
}

// NewTranslator returns a translator with untuned weights. That of length makes up for what an
// average word costs in fluency.
func NewTranslator(r Resources) *Translator {
	return &Translator{Resources: r, FluencyWeight: 0.3, LengthWeight: 1, commonTags: r.Model.commonTags(), phrases: map[[2]string][]phrase{}}
}

// A Translation is a draft that has been inflected.
type Translation struct {
	Draft   *Draft
	Pieces  []Piece
	Fluency float32 // the logarithm of its probability by the model of forms
	Length  int
	Score   float32
}

// A Piece is a word of a translation. It translates the source tokens from First up to End, if
// any, and an example may speak for it.
type Piece struct {
	text.Piece
	First, End int
	Example    uint32
	Entry      bool // it comes from the dictionary
}

// Translate returns the inflected drafts of a method, the best first.
func (t *Translator) Translate(s *Sentence, method Arranger) []Translation {
	var translations []Translation
	drafts := method.Arrange(s)
	for i := range drafts {
		if d := &drafts[i]; s.admits(d) {
			result := t.generate(s, d)
			result.Score = d.Score + float32(t.FluencyWeight*result.Fluency) + float32(t.LengthWeight*float32(result.Length))
			translations = append(translations, result)
		}
	}
	slices.SortStableFunc(translations, func(a, b Translation) int { return cmp.Compare(b.Score, a.Score) })
	return translations
}

// FirstSense is the baseline: each unit gets its likeliest option, where it stands.
type FirstSense struct{}

// Arrange returns the one draft.
func (FirstSense) Arrange(s *Sentence) []Draft {
	var d Draft
	for i := 0; i < len(s.Units); {
		o := &s.Units[i].Options[0]
		d.Choices, d.Score = append(d.Choices, Choice{Unit: i, Option: o, Tag: o.HeadWord().Tag}), d.Score+o.Weight
		i += o.Covers
	}
	return []Draft{d}
}
