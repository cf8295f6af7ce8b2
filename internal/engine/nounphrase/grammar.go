package nounphrase

// The three syntactic features of the thesis's section 4.3. Each counts violations.

// A tagged is a candidate translation with its source.
type tagged struct {
	source, target []tag
	from           []int // by target word, its source word or -1
}

// endsGroup reports whether a target word is the last of some nouns in a row. That one carries
// the number of them all.
func (t *tagged) endsGroup(j int) bool {
	return t.target[j].isNoun() && (j+1 == len(t.target) || t.target[j+1].class != noun)
}

// changedNumbers counts the nouns whose number differs from that of their source.
func (t *tagged) changedNumbers() (n int) {
	for j, i := range t.from {
		if i >= 0 && t.endsGroup(j) && t.source[i].isNoun() && t.source[i].number.clashes(t.target[j].number) {
			n++
		}
	}
	return n
}

// changedPrepositions counts the prepositions lost or gained, where a genitive stands for one.
// A leading one depends on the verb, and is free. So is one for each noun that has moved, as
// from "the secrets of the state" to "state secrets".
func (t *tagged) changedPrepositions() int {
	count := func(tags []tag) (n int) {
		for _, tag := range tags[1:] {
			if tag.class == preposition || tag.class == genitive {
				n++
			}
		}
		return n
	}
	moved, last := 0, -1
	for j, i := range t.from {
		if i >= 0 && t.target[j].isNoun() {
			if i < last {
				moved++
			}
			last = i
		}
	}
	change := count(t.target) - count(t.source)
	return max(0, max(change, -change)-moved)
}

// disagreements counts the determiners whose number is not that of their noun.
func (t *tagged) disagreements() (n int) {
	wanted := either
	for j, tag := range t.target {
		switch {
		case tag.class == determiner:
			wanted = tag.number
		case tag.class == preposition:
			wanted = either
		case t.endsGroup(j):
			if wanted.clashes(tag.number) {
				n++
			}
			wanted = either
		}
	}
	return n
}
