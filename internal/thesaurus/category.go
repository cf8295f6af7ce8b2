package thesaurus

import (
	"math"
	"slices"
	"strconv"
)

// A category is one more than the number of a WordNet lexicographer file, such as noun.animal,
// or 0 for none.
type category uint8

func parseCategory(number string) category {
	n, err := strconv.ParseUint(number, 10, 7)
	if err != nil {
		return 0
	}
	return category(n + 1)
}

// categories returns that of most of each word's senses, or nil if the thesaurus has none.
func (b *Builder) categories(senses [][]Sense) []category {
	if !slices.ContainsFunc(b.concepts, func(c concept) bool { return c.category != 0 }) {
		return nil
	}
	commonest := make([]category, len(senses))
	for word, own := range senses {
		var counts [math.MaxUint8 + 1]uint16
		for _, sense := range own {
			if c := b.concepts[sense.Concept()].category; sense.Level() == Synonym {
				if counts[c]++; counts[c] > counts[commonest[word]] {
					commonest[word] = c
				}
			}
		}
	}
	return commonest
}

// HasCategories reports whether the dictionary has WordNet's lexicographer files.
func (d *Dictionary) HasCategories() bool { return len(d.categories) > 0 }

// Category names the lexicographer file that has most senses of a word or its stem, or returns "".
func (d *Dictionary) Category(word string) string {
	id, listed := d.find(word)
	if !listed || !d.HasCategories() || d.categories[id] == 0 {
		return ""
	}
	return "WordNet " + strconv.Itoa(int(d.categories[id]-1))
}
