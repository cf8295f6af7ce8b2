// Package langid tells languages apart by their letters.
//
// Each language has a model of letter trigrams, learned from text at hand, and Bayes' rule
// weighs them (Dunning 1994). Unlike his, the models back off to shorter histories, so that
// one learned from ten lines can stand beside one learned from a million. No history
// reaches across a space, so a word's chance is the same wherever it stands. Time is linear
// in the text.
package langid

import (
	"iter"

	"github.com/precedent-mt/precedent/internal/numeric"
	"github.com/precedent-mt/precedent/internal/text"
)

const (
	// mostBytes is how much of a text is read. A paragraph leaves no doubt.
	mostBytes = 1024
	// backOff is how many observations the shorter history counts for.
	backOff = 10
	// strangeLetter is the chance of a letter before any has been seen: one in a large alphabet.
	strangeLetter = 1.0 / 5000
)

// A gram is a letter after up to two others, in 21 bits each. A place that is not used holds 0.
type gram uint64

const letterBits = 21

func (g gram) history() gram { return g >> letterBits << letterBits }

// A Model counts grams, and under the letter 0 their histories. It starts as Model{}, and
// is safe for concurrent use once it has stopped learning.
type Model map[gram]float64

// Learn adds the words of a text.
func (m Model) Learn(raw string) {
	for word := range words(raw) {
		m.LearnWord(word, 1)
	}
}

// LearnWord adds a lower-cased word so many times.
func (m Model) LearnWord(word string, times int) {
	eachLetter(word, func(grams [3]gram) {
		for _, g := range grams {
			m[g] += float64(times)
			m[g.history()] += float64(times)
		}
	})
}

// LogChance returns the natural logarithm of the chance of a text's words.
func (m Model) LogChance(raw string) (sum float64) {
	for word := range words(raw) {
		sum += m.WordLogChance(word)
	}
	return sum
}

// WordLogChance is LogChance for one lower-cased word.
func (m Model) WordLogChance(word string) (sum float64) {
	eachLetter(word, func(grams [3]gram) {
		chance := strangeLetter
		for _, g := range grams {
			chance = (m[g] + float64(backOff*chance)) / (m[g.history()] + backOff)
		}
		sum += numeric.Log(chance)
	})
	return sum
}

// words leaves out numbers, tags and placeholders, which belong to no language.
func words(raw string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for _, token := range text.NewTokenizer("", false).Split(raw[:min(len(raw), mostBytes)]).Tokens {
			if token.Kind == text.Word && !yield(token.Key) {
				return
			}
		}
	}
}

// eachLetter visits the letters of a word, and a space after it, with ever longer histories.
func eachLetter(word string, visit func(grams [3]gram)) {
	a, b := gram(' '), gram(' ')
	for _, letter := range word + " " {
		c := gram(letter)
		visit([3]gram{c, b<<letterBits | c, (a<<letterBits|b)<<letterBits | c})
		a, b = b, c
	}
}
