package engine

import (
	"slices"
	"strings"
	"sync"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/phrase"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// A System is one memory at one moment: all that engines draw on. It is safe for
// concurrent use.
type System struct {
	model.Languages
	View      *store.View
	Memory    store.Memory
	Retriever func() (*retrieve.Retriever, error) // opens it once, for the engines that ask
	Model     *model.Model                        // nil unless the engine needs one
	// HeldOut has the ids of examples that Model was built without, and that no engine
	// may use. It is nil except in tuning.
	HeldOut *roaring.Bitmap
}

// An Input is a prepared line of text.
type Input struct {
	Text    text.Sentence
	Context string // the key of its place in a document, for choosing among exact matches

	words  *model.Input       // nil with no model, and for a long line
	before []*phrase.Sentence // nearest first
	parts  []*Input           // of a line too long to be translated at once
}

const (
	// remembered is how many sentences bear on the next.
	remembered = 3
	// longestPart is the most tokens translated at once. It bounds time and memory.
	longestPart = 160
)

// A Document prepares consecutive lines, each with the context of those before. An
// empty line ends a document and begins the next. It serves one goroutine.
type Document struct {
	system *System
	before []*phrase.Sentence

	mutex  sync.Mutex
	closed bool
}

// Close may be called from any goroutine. Once it returns, the document no longer reads
// the system's model, and Next returns empty inputs.
func (d *Document) Close() {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	d.closed = true
}

// NewDocument returns a document with no lines yet.
func (s *System) NewDocument() *Document { return &Document{system: s} }

// Next prepares the next line.
func (d *Document) Next(line string) *Input {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	if d.closed {
		return &Input{}
	}
	in := &Input{Text: d.system.Source.Split(line)}
	switch tokens := in.Text.Tokens; {
	case len(tokens) == 0:
		d.before = nil
	case len(tokens) <= longestPart:
		d.prepare(in)
	default:
		for first, start := 0, 0; first < len(tokens); {
			end := len(line)
			if first = nextPart(in.Text, first); first < len(tokens) {
				end = tokens[first].Start
			}
			in.parts = append(in.parts, d.prepare(&Input{Text: d.system.Source.Split(line[start:end])}))
			start = end
		}
	}
	return in
}

func (d *Document) prepare(in *Input) *Input {
	if d.system.Model != nil {
		in.words, in.before = d.system.Model.Prepare(in.Text), d.before
		d.before = slices.Concat([]*phrase.Sentence{&in.words.Sentence}, d.before[:min(len(d.before), remembered-1)])
	}
	return in
}

// nextPart returns the token after the part that begins at first. It cuts at the next
// sentence, or failing that after the last punctuation or at the last space in reach.
func nextPart(s text.Sentence, first int) int {
	limit := min(first+longestPart, len(s.Tokens))
	afterMark, atSpace := 0, 0
	for i := first + 1; i < limit; i++ {
		switch {
		case model.BeginsSentence(s, i):
			return i
		case s.Tokens[i].Space && s.Tokens[i-1].Kind == text.Punctuation:
			afterMark = i
		case s.Tokens[i].Space:
			atSpace = i
		}
	}
	switch {
	case limit == len(s.Tokens):
	case afterMark > 0:
		return afterMark
	case atSpace > 0:
		return atSpace
	}
	return limit
}

// wholeLines lets an engine take any line. It passes on none that is empty, and one
// that is long in parts, unless the memory has it whole.
type wholeLines struct {
	engine Engine
	system *System
}

// A matcher is an engine that returns exact matches as they are.
type matcher interface {
	matchesExactly()
}

func (w wholeLines) Translate(in *Input, n int) ([]Candidate, error) {
	if len(in.Text.Tokens) == 0 {
		return nil, nil
	}
	if _, ok := w.engine.(matcher); ok {
		if exact, err := w.system.exactMatches(in, n); err != nil || len(exact) > 0 {
			return exact, err
		}
	}
	if in.parts == nil {
		return w.engine.Translate(in, n)
	}
	var whole Candidate
	var translation strings.Builder
	offset := 0
	for i, part := range in.parts {
		candidates, err := w.Translate(part, 1)
		if err != nil || len(candidates) == 0 {
			return nil, err
		}
		c := candidates[0]
		if _, trailing := part.Text.Edges(); trailing == "" && i+1 < len(in.parts) {
			c.Text += " "
		}
		for _, span := range c.Spans {
			at := translation.Len()
			whole.Spans = append(whole.Spans, Span{at + span.Start, at + span.End, offset + span.SourceStart, offset + span.SourceEnd, span.Examples})
		}
		whole.Engine, whole.Score, whole.Unknown = c.Engine, whole.Score+c.Score, append(whole.Unknown, c.Unknown...)
		whole.Confidence += c.Confidence * float64(len(part.Text.Raw)) / float64(len(in.Text.Raw))
		translation.WriteString(c.Text)
		offset += len(part.Text.Raw)
	}
	whole.Text, whole.Confidence = translation.String(), min(1, whole.Confidence)
	return []Candidate{whole}, nil
}
