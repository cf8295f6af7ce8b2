package engine

import (
	"slices"
	"strings"
	"sync"

	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/phrase"
)

// An Input is a prepared line of text.
type Input struct {
	Text    text.Sentence
	Context string // the key of its place in a document, for choosing among exact matches
	// Seeds are for the engine greedy. They cannot be cut, so the parts of a line have none.
	Seeds []OutsideSeed
	// Cancelled, once it is closed, stops the work on a line between two of its parts.
	Cancelled <-chan struct{}

	givens []text.Given
	marked bool               // some of them came with the line, so no example translates it as it is
	words  *model.Input       // nil with no model, and for a long line
	before []*phrase.Sentence // nearest first
	parts  []*Input           // of a line that is long, or has line breaks
	// pending gives words, and then those of the sentences before. It is nil once they are set.
	pending []func() *model.Input
}

// An OutsideSeed is another system's translation of a line.
type OutsideSeed struct{ System, Text string }

const (
	// Remembered is how many sentences bear on the next.
	Remembered = 3
	// LongestPart is the most tokens translated at once. It bounds time and memory.
	LongestPart = 160
)

// A Document prepares consecutive lines, each with the context of those before. An
// empty line ends a document and begins the next. It serves one goroutine.
type Document struct {
	system *System
	before []func() *model.Input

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

// Next prepares the next line, with any translations that were given for parts of it. The
// glossary's terms join them.
func (d *Document) Next(line string, givens ...text.Given) *Input {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.next(line, givens).Ready()
}

// Defer is Next, but leaves most of the work to [Input.Ready], which any goroutine may call. So
// lines that must be parsed or pre-ordered are not held up by each other.
func (d *Document) Defer(line string, givens ...text.Given) *Input {
	d.mutex.Lock()
	defer d.mutex.Unlock()
	return d.next(line, givens)
}

// Ready completes an input from Defer, and returns it.
func (in *Input) Ready() *Input {
	for _, part := range in.parts {
		part.Ready()
	}
	if in.pending != nil {
		in.words = in.pending[0]()
		for _, words := range in.pending[1:] {
			in.before = append(in.before, &words().Sentence)
		}
		in.pending = nil
	}
	return in
}

func (d *Document) next(line string, givens []text.Given) *Input {
	if d.closed {
		return &Input{}
	}
	in := &Input{Text: d.system.Source.Split(line), marked: len(givens) > 0}
	in.givens = d.system.Glossary.Apply(in.Text, givens)
	tokens := in.Text.Tokens
	if len(tokens) == 0 {
		d.before = nil
		return in
	}
	if isOnePart(in.Text) {
		return d.prepare(in)
	}
	for first, start := 0, 0; first < len(tokens); {
		end := len(line)
		if first = nextPart(in, first); first < len(tokens) {
			end = max(tokens[first-1].End, len(strings.TrimRight(line[:tokens[first].Start], "_&~"))) // a menu mark stays with its word
		}
		part := &Input{Text: d.system.Source.Split(line[start:end]), marked: in.marked}
		for _, g := range in.givens {
			if start <= g.Start && g.Start < end {
				g.Start, g.End = g.Start-start, min(g.End, end)-start
				part.givens = append(part.givens, g)
			}
		}
		in.parts, start = append(in.parts, d.prepare(part)), end
	}
	return in
}

// lineBreaks in a text are kept, by translating what lies between them apart.
const lineBreaks = "\n\r"

func (d *Document) prepare(in *Input) *Input {
	if m := d.system.Model; m != nil {
		words := sync.OnceValue(func() *model.Input { return m.Prepare(in.Text, in.givens) })
		in.pending = append([]func() *model.Input{words}, d.before...)
		d.before = in.pending[:min(len(in.pending), Remembered)]
	}
	return in
}

// asWritten returns the input with its words in the order of the text, for an engine that has
// learned from [model.Model.PairsAsWritten].
func (in *Input) asWritten() *Input {
	written := *in
	written.words = in.words.AsWritten()
	return &written
}

// isOnePart reports whether a text has words, and is translated all at once.
func isOnePart(s text.Sentence) bool {
	n := len(s.Tokens)
	return 0 < n && n <= LongestPart && !strings.ContainsAny(s.Raw[s.Tokens[0].Start:s.Tokens[n-1].End], lineBreaks)
}

// nextPart returns the token after the part that begins at first. It cuts at a line break
// or the next sentence, or else after the last punctuation or at the last space in reach.
func nextPart(in *Input, first int) int {
	s := in.Text
	limit := min(first+LongestPart, len(s.Tokens))
	afterMark, atSpace := 0, 0
	for i := first + 1; i < limit; i++ {
		token := &s.Tokens[i]
		switch {
		case slices.ContainsFunc(in.givens, func(g text.Given) bool { return g.Start < s.Tokens[i-1].End && token.Start < g.End }):
		case strings.ContainsAny(s.Raw[s.Tokens[i-1].End:token.Start], lineBreaks), model.BeginsSentence(s, i):
			return i
		case token.Space && s.Tokens[i-1].Kind == text.Punctuation:
			afterMark = i
		case token.Space:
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

// satisfiedBy reports whether a translation has what was given as required.
func (in *Input) satisfiedBy(translation string) bool {
	translation = strings.ToLower(translation)
	return !slices.ContainsFunc(in.givens, func(g text.Given) bool {
		return g.Forced && !slices.ContainsFunc(g.Alternatives, func(a text.Alternative) bool {
			return strings.Contains(translation, strings.ToLower(a.Text))
		})
	})
}
