package engine

import (
	"context"
	"strings"
)

// wholeLines lets an engine take any line. It passes on none that is empty, and one
// that is long in parts, unless the memory has it whole.
type wholeLines struct {
	engine Engine
	system *System
	exact  bool // as in Method
}

func (w wholeLines) Translate(in *Input, n int) ([]Candidate, error) {
	if len(in.Text.Tokens) == 0 {
		return nil, nil
	}
	n = min(n, mostCandidates)
	if w.exact && !in.marked {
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
		select {
		case <-in.Cancelled:
			return nil, context.Canceled
		default:
		}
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
			span.Start, span.End, span.SourceStart, span.SourceEnd = at+span.Start, at+span.End, offset+span.SourceStart, offset+span.SourceEnd
			whole.Spans = append(whole.Spans, span)
		}
		whole.Engine, whole.Seed, whole.Score, whole.Unknown = c.Engine, c.Seed, whole.Score+c.Score, append(whole.Unknown, c.Unknown...)
		whole.Confidence += c.Confidence * float64(len(part.Text.Raw)) / float64(len(in.Text.Raw))
		translation.WriteString(c.Text)
		offset += len(part.Text.Raw)
	}
	whole.Text, whole.Confidence = translation.String(), min(1, whole.Confidence)
	return []Candidate{whole}, nil
}
