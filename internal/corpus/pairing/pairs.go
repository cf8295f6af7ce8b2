package pairing

import (
	"context"
	"fmt"
	"iter"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/precedent-mt/precedent/internal/format"
)

// DefaultConfidence keeps the pairs that are likelier right than wrong.
const DefaultConfidence = 0.5

// The reasons for which a bead is left out.
const (
	noTranslation = "source sentence with no translation"
	noSource      = "target sentence with no source"
	doubtful      = "doubtful pair"
	untranslated  = "same text on both sides"
)

// A Pair is a bead with its text.
type Pair struct {
	Bead
	SourceText, TargetText string
	Skip                   string // why it is no example, or ""
}

// Pairs spells out the beads of two documents, and marks those that are no examples. It
// fails if that leaves none.
func Pairs(source, target *Document, beads []Bead, leastConfidence float64) ([]Pair, error) {
	pairs, reasons := make([]Pair, len(beads)), map[string]int{}
	for i, b := range beads {
		p := Pair{Bead: b}
		p.SourceText, p.TargetText = matchTags(source.join(b.Source), target.join(b.Target))
		switch {
		case b.Target.Len() == 0:
			p.Skip = noTranslation
		case b.Source.Len() == 0:
			p.Skip = noSource
		case p.SourceText == p.TargetText:
			p.Skip = untranslated
		case b.Confidence < leastConfidence:
			p.Skip = doubtful
		}
		pairs[i] = p
		reasons[p.Skip]++
	}
	switch {
	case reasons[""] > 0:
		return pairs, nil
	case reasons[untranslated] > reasons[doubtful]:
		return nil, fmt.Errorf("%s and %s have the same text", source.Name, target.Name)
	case reasons[doubtful] > 0:
		return nil, fmt.Errorf("%s and %s have no pair with a confidence of %g or more", source.Name, target.Name, leastConfidence)
	}
	return nil, fmt.Errorf("%s and %s: %w", source.Name, target.Name, ErrUnrelated)
}

// Record returns a pair for a file or a store. The confidence is a note, which every
// format has a place for.
func Record(source, target string, confidence float64) format.Record {
	return format.Record{Source: source, Target: target, Notes: []string{fmt.Sprintf("confidence %.2f", confidence)}}
}

// Records reads two documents as [ReadFiles] does, and yields a record for each bead.
func Records(ctx context.Context, sourcePath, targetPath string, o format.Options) iter.Seq2[format.Record, error] {
	return func(yield func(format.Record, error) bool) {
		var beads []Bead
		var pairs []Pair
		source, target, err := ReadFiles(sourcePath, targetPath, o)
		if err == nil {
			beads, err = Align(ctx, source, target)
		}
		if err == nil {
			pairs, err = Pairs(source, target, beads, DefaultConfidence)
		}
		if err != nil {
			yield(format.Record{}, err)
		}
		for i, p := range pairs {
			record := Record(p.SourceText, p.TargetText, p.Confidence)
			record.From, record.To, record.Line, record.Skip = source.Language, target.Language, i+1, p.Skip
			if !yield(record, nil) {
				return
			}
		}
	}
}

func (d *Document) join(s Span) string {
	var joined string
	for _, sentence := range d.Sentences[s.Start:s.End] {
		last, _ := utf8.DecodeLastRuneInString(joined)
		if joined != "" && !strings.ContainsRune("。！？｡」』", last) {
			joined += " "
		}
		joined += sentence.Text
	}
	return joined
}

// matchTags keeps the inline tags of a pair if both sides have the same ones in the same
// order. Otherwise nothing says which stands for which, and they are taken out.
func matchTags(source, target string) (string, string) {
	if !strings.Contains(source, "<") && !strings.Contains(target, "<") {
		return source, target
	}
	newSource, sourceTags := renumber(source)
	newTarget, targetTags := renumber(target)
	if sourceTags != nil && slices.Equal(sourceTags, targetTags) {
		return newSource, newTarget
	}
	return withoutTags(source), withoutTags(target)
}

// renumber counts the tags of a text from 1, and lists them unless a pair is cut.
func renumber(text string) (renumbered string, tags []string) {
	var open []string
	count, whole := 0, true
	renumbered = format.NeutralTag.ReplaceAllStringFunc(text, func(tag string) string {
		switch last := len(open) - 1; {
		case tag[1] == 'x':
			count++
			tag = "<x" + strconv.Itoa(count) + "/>"
		case tag[1] == 'g':
			count++
			tag = "<g" + strconv.Itoa(count) + ">"
			open = append(open, tag)
		case last >= 0:
			tag, open = "</"+open[last][1:], open[:last]
		default:
			whole = false
		}
		tags = append(tags, tag)
		return tag
	})
	if !whole || len(open) > 0 {
		return text, nil
	}
	return renumbered, tags
}

func withoutTags(text string) string {
	bare := format.NeutralTag.ReplaceAllString(text, "")
	if bare == text {
		return text
	}
	return strings.TrimFunc(strings.ReplaceAll(bare, "  ", " "), unicode.IsSpace)
}
