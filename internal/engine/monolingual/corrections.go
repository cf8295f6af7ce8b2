package monolingual

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// correctedWeight is the least weight of a translation that a correction has used: above
	// any of the dictionary's, as the paper prefers what its users have approved.
	correctedWeight = 1
	// learnedWeight is that of one that the dictionary lacks, which rests on one alignment.
	learnedWeight = -0.5
	// longestGap is the most words in such a translation.
	longestGap = 3
)

// A Correction is an example of the memory that resembles the input.
type Correction struct {
	Example        uint32
	Source, Target text.Sentence
}

// correct prefers the translations that the corrections have for the sentence's words. The
// nearest correction that has a word decides.
func (t *Translator) correct(s *Sentence, corrections []Correction) {
	decided := make([]bool, len(s.Units))
	for _, c := range corrections {
		if len(c.Source.Tokens) > longestLine || len(c.Target.Tokens) > longestLine {
			continue
		}
		example, _ := t.units(c.Source, nil)
		for j, used := range t.translationsIn(example, c.Target) {
			for i := range s.Units {
				if u := &s.Units[i]; used != nil && !decided[i] && !u.given && u.key == example.Units[j].key {
					decided[i] = true
					u.prefer(*used, c.Example)
				}
			}
		}
	}
}

func (u *Unit) prefer(used Option, example uint32) {
	i := slices.IndexFunc(u.Options, func(o Option) bool { return sameLemmas(o.spellings, used.spellings) })
	if i < 0 {
		i, u.Options = len(u.Options), append(u.Options, used)
	}
	o := &u.Options[i]
	o.example, u.unknown = example, false
	if u.Optional {
		o.Weight = max(o.Weight, learnedWeight) // a function word depends too much on its sentence
	} else {
		o.Weight = max(o.Weight, correctedWeight)
	}
	sortOptions(u.Options)
}

// translationsIn aligns an example, and returns the option that each unit has there, or nil.
// The dictionary links what it can. A lone word between two links gets what lies between theirs.
func (t *Translator) translationsIn(s *Sentence, target text.Sentence) []*Option {
	used, keys := make([]*Option, len(s.Units)), t.Target.TargetKeys(target)
	taken, places := make([]bool, len(keys)), make([][2]int, len(s.Units))
	for i := range s.Units {
		for j := range s.Units[i].Options {
			o := &s.Units[i].Options[j]
			if at := t.find(o, keys, taken); at >= 0 {
				used[i], places[i] = o, [2]int{at, at + len(o.Words)}
				copy(taken[at:], slices.Repeat([]bool{true}, len(o.Words)))
				break
			}
		}
	}
	isWord := func(unit int) bool { return s.Text.Tokens[s.Units[unit].first].Kind == text.Word }
	for i := range s.Units {
		if used[i] != nil || !isWord(i) || i > 0 && used[i-1] == nil || i+1 < len(used) && used[i+1] == nil {
			continue
		}
		from, to := 0, len(keys)
		if i > 0 {
			from = places[i-1][1]
		}
		if i+1 < len(s.Units) {
			to = places[i+1][0]
		}
		if to <= from || to-from > longestGap || slices.Contains(taken[from:to], true) ||
			slices.ContainsFunc(target.Tokens[from:to], func(t text.Token) bool { return t.Kind != text.Word }) {
			continue
		}
		used[i] = t.learned(target, from, to)
	}
	for i := range used {
		if !isWord(i) {
			used[i] = nil
		}
	}
	return used
}

// learned returns some tokens of a target as an option.
func (t *Translator) learned(target text.Sentence, from, to int) *Option {
	written := target.Raw[target.Tokens[from].Start:target.Tokens[to-1].End]
	if target.Initial(from) && t.Model.commonestReading(target.Tokens[from].Key) != nil {
		written = target.Tokens[from].Key + target.Raw[target.Tokens[from].End:target.Tokens[to-1].End]
	}
	sum := tally{Translator: t}
	sum.addAsWritten(written, 1)
	if options := sum.finish(1); len(options) > 0 {
		options[0].Weight = learnedWeight
		return &options[0]
	}
	return nil
}

// find returns where an option's words stand among some free target keys, in any form, or -1.
func (t *Translator) find(o *Option, keys []string, taken []bool) int {
	m := t.Model
	matches := func(word, at int) bool {
		bare, _, _ := text.SplitKey(keys[at])
		return !taken[at] && (strings.EqualFold(bare, o.spellings[word].piece.Text) ||
			slices.ContainsFunc(m.readingsOfForm(keys[at]), func(r uint32) bool { return m.readings[r].Lemma == o.Words[word].Lemma }))
	}
	for at := 0; at+len(o.Words) <= len(keys); at++ {
		word := 0
		for word < len(o.Words) && matches(word, at+word) {
			word++
		}
		if word == len(o.Words) {
			return at
		}
	}
	return -1
}
