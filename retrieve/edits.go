package retrieve

import (
	"github.com/precedent-mt/precedent/internal/edit"
	"github.com/precedent-mt/precedent/internal/inverted"
	"github.com/precedent-mt/precedent/internal/text"
	"github.com/precedent-mt/precedent/internal/thesaurus"
)

// An Op names a kind of difference between an example's source and the query.
type Op string

// The first three cost a whole word for each token, Related a part of one, and the
// others a small penalty.
const (
	Substitute  Op = "substitute"  // other words
	Insert      Op = "insert"      // words that only the query has
	Delete      Op = "delete"      // words that only the source has
	Related     Op = "related"     // words of like meaning or use, under the semantic measure
	Case        Op = "case"        // the same words in other letter case
	Number      Op = "number"      // another number
	Placeholder Op = "placeholder" // another placeholder, tag, address or path
	Layout      Op = "layout"      // other white space or another menu key
)

// An Edit is one stretch in which an example's source and the query differ.
type Edit struct {
	Op Op `json:"op"`
	// Source and Query are the two versions of the stretch, as written. One is
	// empty for an insertion or a deletion.
	Source string `json:"source"`
	Query  string `json:"query"`
	// SourceAt and QueryAt are the byte offsets at which they start.
	SourceAt int `json:"source_at"`
	QueryAt  int `json:"query_at"`
}

// describe returns the edits that turn source into the query of the last run.
// Neighbouring steps of one kind make one edit.
func (s *search) describe(source, query text.Sentence) []Edit {
	forms := inverted.AppendForms(s.sourceForms[:0], source)
	s.sourceForms = forms
	costs := edit.Costs{Gap: wordCost, Pair: func(i, j int) int {
		switch a, b := inverted.Key(source.Tokens[i]), inverted.Key(query.Tokens[j]); {
		case a != b && s.semantic:
			return levelCost(s.semantics.thesaurus.Distance(a, b))
		case a != b:
			return wordCost
		case s.semantic:
			return pairWeight * formCost(forms[i], s.forms[j])
		}
		return formCost(forms[i], s.forms[j])
	}}
	// Pair decides alone, so the sequences need only have the right lengths.
	steps := s.aligner.Script(make([]uint32, len(forms)), s.keys, costs)
	edits := []Edit{}
	for len(steps) > 0 {
		first, op, n := steps[0], s.classify(steps[0], source, query), 1
		for n < len(steps) && s.classify(steps[n], source, query) == op {
			n++
		}
		steps = steps[n:]
		if op == "" {
			continue
		}
		sourceEnd, queryEnd := len(source.Tokens), len(query.Tokens)
		if len(steps) > 0 {
			sourceEnd, queryEnd = steps[0].A, steps[0].B
		}
		e := Edit{Op: op}
		e.Source, e.SourceAt = stretch(source, first.A, sourceEnd, op == Layout)
		e.Query, e.QueryAt = stretch(query, first.B, queryEnd, op == Layout)
		edits = append(edits, e)
	}
	return edits
}

// classify returns the kind of a step, or "" when nothing differs.
func (s *search) classify(step edit.Step, source, query text.Sentence) Op {
	switch step.Op {
	case edit.Match:
		return ""
	case edit.Insert:
		return Insert
	case edit.Delete:
		return Delete
	case edit.Substitute:
	}
	switch a, b := &source.Tokens[step.A], &query.Tokens[step.B]; {
	case inverted.Key(*a) != inverted.Key(*b):
		if s.semantic && s.semantics.thesaurus.Distance(inverted.Key(*a), inverted.Key(*b)) < thesaurus.Unrelated {
			return Related
		}
		return Substitute
	case a.Text == b.Text:
		return Layout
	case a.Kind == text.Number:
		return Number
	case a.Kind == text.Placeholder:
		return Placeholder
	}
	return Case
}

// stretch returns the text of the tokens from first up to end, and its offset.
// With layout, it takes in the white space and marks that belong to their forms.
func stretch(sentence text.Sentence, first, end int, layout bool) (string, int) {
	start := 0
	if first > 0 {
		start = sentence.Tokens[first-1].End
	}
	if first == end {
		return "", start
	}
	stop := sentence.Tokens[end-1].End
	if !layout {
		start = sentence.Tokens[first].Start
	} else if end == len(sentence.Tokens) {
		stop = len(sentence.Raw)
	}
	return sentence.Raw[start:stop], start
}
