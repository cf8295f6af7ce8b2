package precedent

import (
	"context"
	"io"
	"strings"

	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/retrieve"
)

// DocumentOptions are the settings of [Memory.TranslateDocument] and [Memory.Analyze].
type DocumentOptions struct {
	// Name is what errors call the document. It is never opened.
	Name string
	// Format is one of [DocumentFormats]. By default it follows from Name's extension.
	Format string
	// Encoding names the encoding of a document that does not show its own.
	Encoding string
	// SRX, if not nil, holds rules for cutting sentences in the Segmentation Rules
	// eXchange format, and SRXName is what errors call it. By default sentences are cut
	// with the help of the abbreviations in the memory's examples.
	SRX     io.Reader
	SRXName string
	// Translate chooses the engine, its effort, its switches and a cluster. Its other fields do not apply.
	Translate TranslateOptions
	// Progress, if not nil, is told how many segments are done.
	Progress Progress
}

// A DocumentReport counts the segments of a document by what became of them.
type DocumentReport struct {
	Segments int `json:"segments"`
	// InContext and Exact got a person's translation from the memory: one made in the
	// same context, or in any other.
	InContext int `json:"in_context"`
	Exact     int `json:"exact"`
	// Machine got the engine's translation, which needs review.
	Machine int `json:"machine"`
	// Untranslated got none, since the engine had no answer that the format can hold.
	Untranslated int `json:"untranslated"`
	// LeftAlone had a translation already, or are not to be translated.
	LeftAlone int `json:"left_alone"`
}

// DocumentFormats lists the formats of documents.
func DocumentFormats() []string { return document.Names() }

// TranslateDocument reads a document from r and writes it to w in the same format, with
// its segments translated and all else as it was, byte for byte. Nothing is written
// until all is translated. A language that the memory's handle leaves open is taken
// from the document, if it declares one.
func (m *Memory) TranslateDocument(ctx context.Context, r io.Reader, w io.Writer, o DocumentOptions) (DocumentReport, error) {
	if err := o.Translate.Check(); err != nil {
		return DocumentReport{}, err
	}
	doc, loaded, release, err := m.readDocument(ctx, r, o)
	if err != nil {
		return DocumentReport{}, err
	}
	defer release()
	segments := doc.Segments()
	var open []int // the segments to translate
	for i, segment := range segments {
		if !segment.Done && strings.TrimSpace(segment.Text) != "" {
			open = append(open, i)
		}
	}
	texts := make([]string, len(open))
	for n, i := range open {
		texts[n] = document.TagsAsVariables(segments[i].Text)
	}
	answer := func(n int, in *engine.Input, e engine.Engine) (document.Result, error) {
		return loaded.translateSegment(segments[open[n]], in, e, fitting(doc, open[n]))
	}
	report := DocumentReport{Segments: len(segments), LeftAlone: len(segments) - len(open)}
	results, done := make([]document.Result, len(segments)), 0
	options := TranslateOptions{Engine: o.Translate.Engine, Effort: o.Translate.Effort, Set: o.Translate.Set, Cluster: o.Translate.Cluster}
	emit := func(result document.Result, _ bool) error {
		results[open[done]] = result
		report.count(result)
		done++
		o.Progress.report("translating", int64(done), int64(len(open)))
		return nil
	}
	if options.Cluster != nil {
		err = loaded.spreadSegments(ctx, doc, open, options, emit)
	} else {
		err = translateEach(ctx, loaded, m.store.threads, options, parallel.Items(texts), answer, emit)
	}
	if err != nil {
		return DocumentReport{}, err
	}
	return report, doc.Write(w, results)
}

func (r *DocumentReport) count(result document.Result) {
	switch {
	case result.Text == "":
		r.Untranslated++
	case result.InContext:
		r.InContext++
	case result.Exact:
		r.Exact++
	default:
		r.Machine++
	}
}

// fitting returns a test of whether a document can hold a translation of a segment.
func fitting(doc document.Document, segment int) func(string) bool {
	return func(text string) bool { return doc.Accepts(segment, text) }
}

func anyText(string) bool { return true }

// translateSegment returns the first translation that fits: a person's, then the engine's.
func (l *loadedMemory) translateSegment(s document.Segment, in *engine.Input, e engine.Engine, fits func(string) bool) (document.Result, error) {
	if result, err := l.exactMatch(s.Text, s.Context, fits); err != nil || result.Exact {
		return result, err
	}
	return l.machineSegment(s, in, e, fits)
}

// machineSegment returns the engine's translation, if it fits.
func (l *loadedMemory) machineSegment(s document.Segment, in *engine.Input, e engine.Engine, fits func(string) bool) (document.Result, error) {
	in.Context = s.Context
	candidates, err := e.Translate(in, 1)
	if err != nil || len(candidates) == 0 {
		return document.Result{}, err
	}
	text := document.VariablesAsTags(candidates[0].Text, s.Text)
	if !fits(text) {
		return document.Result{}, nil
	}
	score, err := l.fuzzyScore(s.Text)
	return document.Result{Text: text, Engine: candidates[0].Engine, Score: score}, err
}

// exactMatch returns a person's translation of the very text: one made in the same
// context, or else the newest. The result is empty if there is none. An example whose
// origin has a penalty is not trusted that far, and counts as a fuzzy match.
func (l *loadedMemory) exactMatch(text, context string, fits func(string) bool) (result document.Result, err error) {
	penalties, err := l.penalties()
	if err != nil {
		return result, err
	}
	examples, err := l.view.WithSource(l.ID, text)
	for _, example := range examples {
		inContext := context != "" && example.Context == context
		trusted := !strings.HasPrefix(example.Origin, MachineOrigin) && penalties.Of(example.ID) == 0
		if trusted && (!result.Exact || inContext && !result.InContext) && fits(example.Target) {
			result = document.Result{Text: example.Target, Exact: true, InContext: inContext, Score: 100, Engine: "memory"}
		}
	}
	return result, err
}

// leastUsefulScore is where the lowest band of a quote begins. A worse match counts as none.
const leastUsefulScore = 50

// fuzzyScore returns the score of the best match that a person made, for a text that has
// no exact match to use. It is below 100, and 0 if there is no useful match.
func (l *loadedMemory) fuzzyScore(text string) (int, error) {
	retriever, err := l.retriever()
	if err != nil {
		return 0, err
	}
	for top := 1; ; top *= 8 {
		matches, err := retriever.Lookup(text, retrieve.Options{Top: top, MinScore: leastUsefulScore})
		for _, match := range matches {
			if !strings.HasPrefix(match.Example.Origin, MachineOrigin) {
				return min(match.Score, 99), nil
			}
		}
		if err != nil || len(matches) < top {
			return 0, err
		}
	}
}
