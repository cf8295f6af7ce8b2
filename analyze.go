package precedent

import (
	"context"
	"io"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
)

// An Analysis says how much of a document the memory already has, as a translator
// needs to know to quote for it.
type Analysis struct {
	// Bands are named "in context", "100", "repetitions", "95-99", "85-94", "75-84",
	// "50-74", "no match" and "already translated". A segment is in one of them.
	Bands []Band `json:"bands"`
	Total Volume `json:"total"`
}

// A Band is the segments that match about equally well.
type Band struct {
	Name string `json:"name"`
	Volume
}

// A Volume is an amount of text. Tags and placeholders are no part of it.
type Volume struct {
	Segments int `json:"segments"`
	// Words counts each character of a script without spaces as one.
	Words int `json:"words"`
	// Characters does not count white space.
	Characters int `json:"characters"`
}

const (
	bandInContext  = "in context"
	bandExact      = "100"
	bandRepetition = "repetitions"
	bandNoMatch    = "no match"
	bandDone       = "already translated"
)

func fuzzyBand(score int) string {
	switch {
	case score >= 95:
		return "95-99"
	case score >= 85:
		return "85-94"
	case score >= 75:
		return "75-84"
	case score >= leastUsefulScore:
		return "50-74"
	}
	return bandNoMatch
}

// Analyze counts a document's segments by their best match among the translations that
// people made. A segment that has no exact match and has occurred before is a
// repetition. It needs no training, and cuts the document as [Memory.TranslateDocument] does.
func (m *Memory) Analyze(ctx context.Context, r io.Reader, o DocumentOptions) (Analysis, error) {
	doc, loaded, release, err := m.readDocument(ctx, r, o)
	if err != nil {
		return Analysis{}, err
	}
	defer release()
	segments := doc.Segments()
	repeated, seen := make([]bool, len(segments)), map[string]bool{}
	for i, segment := range segments {
		if key := norm.NFC.String(segment.Text); !segment.Done {
			repeated[i], seen[key] = seen[key], true
		}
	}
	indices := func(yield func(int, error) bool) {
		for i := range segments {
			if strings.TrimSpace(segments[i].Text) != "" && !yield(i, nil) {
				return
			}
		}
	}
	work := func(_, i int) (Band, error) {
		name, err := loaded.band(segments[i], repeated[i], fitting(doc, i))
		return Band{name, measure(loaded.source.Split(segments[i].Text))}, err
	}
	var a Analysis
	for _, name := range []string{bandInContext, bandExact, bandRepetition, fuzzyBand(95), fuzzyBand(85), fuzzyBand(75), fuzzyBand(leastUsefulScore), bandNoMatch, bandDone} {
		a.Bands = append(a.Bands, Band{Name: name})
	}
	err = parallel.Ordered(ctx, m.store.threads, indices, work, func(one Band, _ bool) error {
		a.Bands[slices.IndexFunc(a.Bands, func(b Band) bool { return b.Name == one.Name })].add(one.Volume)
		a.Total.add(one.Volume)
		o.Progress.report("matching", int64(a.Total.Segments), int64(len(segments)))
		return nil
	})
	return a, err
}

func (l *loadedMemory) band(segment document.Segment, repeated bool, fits func(string) bool) (string, error) {
	if segment.Done {
		return bandDone, nil
	}
	switch exact, err := l.exactMatch(segment.Text, segment.Context, fits); {
	case err != nil:
		return "", err
	case exact.InContext:
		return bandInContext, nil
	case exact.Exact:
		return bandExact, nil
	case repeated:
		return bandRepetition, nil
	}
	score, err := l.fuzzyScore(segment.Text)
	return fuzzyBand(score), err
}

func (v *Volume) add(other Volume) {
	v.Segments, v.Words, v.Characters = v.Segments+other.Segments, v.Words+other.Words, v.Characters+other.Characters
}

// measure counts as one word what lies between spaces, as word processors do.
func measure(s text.Sentence) Volume {
	v := Volume{Segments: 1}
	inWord := false
	for _, token := range s.Tokens {
		if inWord = inWord && !token.Space; token.Kind == text.Placeholder {
			continue
		}
		for _, r := range token.Text {
			switch v.Characters++; {
			case !unicode.IsLetter(r) && !unicode.IsDigit(r):
			case text.StandsAlone(r) || unicode.Is(unicode.Tibetan, r):
				v.Words, inWord = v.Words+1, false
			case !inWord:
				v.Words, inWord = v.Words+1, true
			}
		}
	}
	return v
}
