package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/sentence"
	"github.com/precedent-mt/precedent/store"
)

// readDocument returns a document and the memory for it, which is valid until release
// is called.
func (m *Memory) readDocument(ctx context.Context, r io.Reader, o DocumentOptions) (doc document.Document, loaded *loadedMemory, release func(), err error) {
	o.Name = cmp.Or(o.Name, "the document")
	format, err := o.format()
	if err != nil {
		return nil, nil, nil, err
	}
	data, err := document.Load(r, o.Name)
	if err != nil {
		return nil, nil, nil, err
	}
	// How a document is cut depends on the memory. So where it takes the document to say
	// which memory that is, it is read twice.
	loaded, release, err = m.acquire()
	if errors.Is(err, ErrDirection) {
		if doc, err = format.Read(data, document.Options{Name: o.Name, Encoding: o.Encoding, From: m.direction.from, To: m.direction.to}); err == nil {
			loaded, release, err = (&Memory{store: m.store, direction: m.direction.completedBy(doc)}).acquire()
		}
	}
	if err != nil {
		return nil, nil, nil, err
	}
	if doc, err = loaded.parseDocument(ctx, format, data, o); err == nil {
		if d := m.direction.completedBy(doc); !langtag.Compatible(d.from, loaded.From) || !langtag.Compatible(d.to, loaded.To) {
			err = fmt.Errorf("%w for %s, which is from %s: the one at hand is from %s to %s", ErrNoMemory, o.Name, d, loaded.From, loaded.To)
		}
	}
	if err != nil {
		release()
		return nil, nil, nil, err
	}
	return doc, loaded, release, nil
}

func (o DocumentOptions) format() (document.Format, error) {
	if o.Format != "" {
		return document.Find(o.Format)
	}
	format, ok := document.ForFile(o.Name)
	if !ok {
		return format, fmt.Errorf("the format of %s is not known; choose one of %s", o.Name, strings.Join(document.Names(), ", "))
	}
	return format, nil
}

// completedBy fills what is open with what a document declares. A template's stand-in
// for a language is no tag, and declares nothing.
func (d direction) completedBy(doc document.Document) direction {
	from, to := doc.Languages()
	from, _ = parseTag(from)
	to, _ = parseTag(to)
	return direction{cmp.Or(d.from, from), cmp.Or(d.to, to)}
}

func (l *loadedMemory) parseDocument(ctx context.Context, format document.Format, data []byte, o DocumentOptions) (document.Document, error) {
	split := l.sentences
	if o.SRX != nil {
		srx, err := io.ReadAll(io.LimitReader(o.SRX, sentence.MaxSRX+1))
		if err != nil {
			return nil, err
		}
		rules, err := sentence.ReadSRX(srx, cmp.Or(o.SRXName, "the SRX file"), l.From)
		if err != nil {
			return nil, err
		}
		split = rules.Split
	}
	var failure error
	sentences := func(text string) (parts []string) {
		if failure = cmp.Or(failure, ctx.Err()); failure == nil {
			parts, failure = split(text)
		}
		if len(parts) > 1 { // what the memory has whole is not cut
			var whole document.Result
			if whole, failure = l.exactMatch(text, "", anyText); !whole.Exact {
				return parts
			}
		}
		return []string{text}
	}
	doc, err := format.Read(data, document.Options{Name: o.Name, Encoding: o.Encoding, From: l.From, To: l.To, Sentences: sentences})
	return doc, cmp.Or(failure, err)
}

func (l *loadedMemory) sentences(text string) ([]string, error) {
	var abbreviations sentence.Abbreviations
	var err error
	if strings.Contains(strings.TrimRight(text, "."), ".") { // else they need not be learned
		abbreviations, err = l.abbreviations()
	}
	return abbreviations.Split(text), err
}

// abbreviationExamples is how many examples abbreviations are learned from. That takes
// a moment, so it needs no training; and since they are the oldest, the cuts of a large
// memory do not shift as it grows.
const abbreviationExamples = 100_000

func learnAbbreviations(view *store.View, memory store.Memory) (sentence.Abbreviations, error) {
	var learner sentence.Learner
	n := 0
	for example, err := range view.Examples(memory.ID, 0) {
		if err != nil {
			return sentence.Abbreviations{}, err
		}
		learner.Add(example.Source)
		if n++; n == abbreviationExamples {
			break
		}
	}
	return learner.Abbreviations(), nil
}
