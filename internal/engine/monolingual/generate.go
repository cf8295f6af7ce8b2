package monolingual

import (
	"cmp"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// generationBeam is small, since a word has few forms and they depend on near neighbours.
	generationBeam = 6
	// tagWeight sets the source's tags against the model of forms, which knows nothing of them.
	tagWeight = 1.5
	// guessedForm is the cost of a form that the corpus does not have for its lemma and tag.
	guessedForm = 1
	// strayClitic is the cost of a contraction after a word that the corpus never has it with.
	strayClitic = 4
)

// A form is one way to write a word.
type form struct {
	piece   text.Piece
	id      uint32
	weight  float32
	sandhi  uint32
	initial byte
}

// A path is the forms of the words so far.
type path struct {
	previous       *path
	form           *form
	state          lm.State
	score, fluency float32
}

// generate inflects a draft by the model of forms, which settles agreement and contractions.
func (t *Translator) generate(s *Sentence, d *Draft) Translation {
	m := t.Model
	paths := []*path{{state: m.formModel.Start(), form: &form{}}}
	var owners []*Choice
	for i := range d.Choices {
		c := &d.Choices[i]
		for word := range c.Option.Words {
			paths, owners = m.extend(paths, t.formsOf(c, word)), append(owners, c)
		}
	}
	best := m.extend(paths, []form{{id: lm.End}})[0]
	result := Translation{Draft: d, Fluency: best.fluency}
	for p, i := best.previous, len(owners)-1; i >= 0; p, i = p.previous, i-1 {
		if p.form.piece.Text != "" {
			result.Pieces = append(result.Pieces, m.piece(s, owners[i], p.form.piece))
		}
	}
	slices.Reverse(result.Pieces)
	result.Length = len(owners)
	return result
}

// extend returns the best paths that go on by one of some forms, the best first.
func (m *Model) extend(paths []*path, forms []form) []*path {
	next := make([]*path, 0, len(paths)*len(forms))
	for _, p := range paths {
		for i := range forms {
			q := path{previous: p, form: &forms[i]}
			fluency := m.formModel.Score(&p.state, q.form.id, &q.state)
			if p.form.sandhi != 0 {
				fluency += m.sandhi[p.form.sandhi-1][q.form.initial]
			}
			if q.form.piece.Left && q.form.sandhi != 0 && q.form.initial == '\'' && q.state.Len() < 2 {
				fluency -= strayClitic
			}
			q.score, q.fluency = p.score+fluency+q.form.weight, p.fluency+fluency
			if same := slices.IndexFunc(next, func(o *path) bool { return o.form == q.form && o.state == q.state }); same < 0 {
				next = append(next, new(q))
			} else if q.score > next[same].score {
				*next[same] = q
			}
		}
	}
	slices.SortStableFunc(next, func(a, b *path) int { return cmp.Compare(b.score, a.score) })
	return next[:min(len(next), generationBeam)]
}

// formsOf returns the ways to write one word of a choice.
func (t *Translator) formsOf(c *Choice, word int) (forms []form) {
	o := c.Option
	w, written := o.Words[word], o.spellings[word]
	asWritten := form{piece: written.piece, id: written.form, initial: initial(written.piece.Text)}
	switch {
	case o.verbatim != nil:
		asWritten.piece = text.Piece{} // the first word has the whole text
		if word == 0 {
			asWritten.piece = o.verbatim[0]
		}
	case word != o.Head && t.Model.Grammatical(w.Tag):
		forms = t.appendForms(nil, w, written, 0)
	case word != o.Head: // it stays as the dictionary writes it
	case c.Tag != 0:
		forms = t.appendForms(nil, Word{w.Lemma, c.Tag}, written, 0)
	default:
		for _, f := range o.Inflections {
			forms = t.appendForms(forms, Word{w.Lemma, f.Tag}, written, tagWeight*f.Weight)
		}
	}
	if len(forms) == 0 {
		return []form{asWritten}
	}
	return forms
}

// appendForms adds the forms that the corpus has for a word, or else the one that the suffix model makes.
func (t *Translator) appendForms(forms []form, w Word, written spelling, weight float32) []form {
	m, total := t.Model, 0
	for _, r := range m.readingsOf(w.Lemma) {
		if r.Tag != w.Tag || int(r.Count)*stray < total {
			continue
		}
		total += int(r.Count)
		f := form{id: r.Form, weight: weight, sandhi: r.Sandhi, initial: initial(m.forms.Word(r.Form))}
		f.piece.Text, f.piece.Left, f.piece.Right = text.SplitKey(m.forms.Word(r.Form))
		if r.Spelling != 0 {
			f.piece.Text = m.spellings.Word(r.Spelling)
		} else if r.Form == written.form {
			f.piece.Text = written.piece.Text
		}
		forms = append(forms, f)
	}
	if total > 0 || w.Tag == 0 || written.lemma == "" {
		return forms
	}
	f := form{piece: written.piece, weight: weight - guessedForm}
	f.piece.Text = t.TargetSyntax.Lemmatiser.Inflect(written.lemma, m.fullTag(w.Tag))
	f.id, _ = m.forms.ID(strings.ToLower(f.piece.Text))
	f.initial = initial(f.piece.Text)
	return append(forms, f)
}

// piece adds to a written word where it comes from.
func (m *Model) piece(s *Sentence, c *Choice, written text.Piece) Piece {
	p := Piece{Piece: written, Example: c.Option.example}
	if c.Witness > 0 && p.Example == 0 {
		p.Example = m.examples[c.Witness-1]
	}
	if c.Unit < 0 {
		return p
	}
	p.First, p.End, p.Entry = s.Units[c.Unit].first, s.Units[c.Unit].end, c.Option.verbatim == nil && c.Option.example == 0
	for _, u := range s.Units[c.Unit : c.Unit+c.Option.Covers] {
		p.First, p.End = min(p.First, u.first), max(p.End, u.end)
	}
	return p
}
