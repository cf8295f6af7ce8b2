package syntax

// A ChunkKind is the category of a chunk.
type ChunkKind uint8

// The kinds of chunk. Other is punctuation, conjunctions and the like.
const (
	Noun ChunkKind = iota
	Prepositional
	Verb
	Adjective
	Adverb
	Other
)

// String returns the usual abbreviation, such as NP.
func (k ChunkKind) String() string {
	return [...]string{"NP", "PP", "VP", "ADJP", "ADVP", "O"}[min(k, Other)]
}

// A Chunk is the words from Start up to End: a head with its function words and close modifiers.
type Chunk struct {
	Kind             ChunkKind
	Start, End, Head int
}

// Chunks cuts the sentence into chunks, which do not nest (Abney, 1991): "the old house",
// "of my aunt", "has not been sold". A prepositional chunk includes its noun phrase. An
// auxiliary that stands apart from its verb is a verb chunk of its own.
func (t Tree) Chunks() []Chunk {
	groups, depths := t.chunkGroups(), t.Depths()
	var chunks []Chunk
	for start := 0; start < len(t); {
		c := Chunk{Start: start, End: start + 1, Head: start}
		for ; c.End < len(t) && groups[c.End] == groups[start]; c.End++ {
			if depths[c.End] < depths[c.Head] {
				c.Head = c.End
			}
		}
		c.Kind = t.chunkKind(c)
		chunks, start = append(chunks, c), c.End
	}
	return chunks
}

// chunkGroups gives the same number to words that share a chunk if they are adjacent.
func (t Tree) chunkGroups() []int {
	groups, openings := make([]int, len(t)), t.chunkOpenings()
	for _, i := range t.TopDown() {
		w := &t[i]
		groups[i] = i
		if w.Head < 0 {
			continue
		}
		switch group := groups[w.Head]; {
		case w.isAuxiliary() && !t[w.Head].isVerb():
			groups[i] = len(t) + w.Head // "has been" in "has been ill"
		case t.clings(i), group < len(t) && openings[group] <= i && i < group:
			groups[i] = group
		}
	}
	t.bridgeAuxiliaries(groups)
	return groups
}

// bridgeAuxiliaries takes in the adverbs between two auxiliaries of one word: "has not been ill".
func (t Tree) bridgeAuxiliaries(groups []int) {
	last := -1 // the last word that is no adverbial
	for i := range t {
		if t[i].Universal() == "advmod" {
			continue
		}
		if last >= 0 && groups[last] == groups[i] && t[last].isAuxiliary() && t[i].isAuxiliary() {
			for between := last + 1; between < i; between++ {
				groups[between] = groups[i]
			}
		}
		last = i
	}
}

// chunkOpenings returns for each word the place from which its chunk takes in all that it
// dominates, such as the comma in "a big, old house" and the adverb in "has often been".
func (t Tree) chunkOpenings() []int {
	openings := make([]int, len(t))
	for i := range t {
		openings[i] = i
	}
	for i := range t {
		if head := t[i].Head; head > i && t[head].isNominal() && !t[i].isAuxiliary() && t.clings(i) {
			openings[head] = min(openings[head], i)
		}
		if !t[i].isVerb() {
			continue
		}
		for before := i - 1; before >= 0 && t[before].Head == i; before-- {
			if t.clings(before) {
				openings[i] = before
			} else if t[before].Universal() != "advmod" {
				break
			}
		}
	}
	return openings
}

// clings reports whether a word belongs in the chunk of its head.
func (t Tree) clings(i int) bool {
	w, head := &t[i], &t[t[i].Head]
	switch w.Universal() {
	case "det", "amod", "nummod", "clf", "case", "compound", "flat", "fixed", "goeswith", "aux", "cop":
		return true
	case "nmod":
		return w.Relation == "nmod:poss" && i < w.Head
	case "mark":
		return w.UPOS == "PART" && head.isVerb()
	case "advmod":
		return i < w.Head && (head.UPOS == "ADJ" || head.UPOS == "ADV" || head.UPOS == "NUM")
	}
	return false
}

func (t Tree) chunkKind(c Chunk) ChunkKind {
	head := &t[c.Head]
	if head.isVerb() {
		return Verb
	}
	kind := Other
	switch {
	case head.isNominal() || head.UPOS == "DET":
		kind = Noun
	case head.UPOS == "ADJ":
		kind = Adjective
	case head.UPOS == "ADV" || head.Universal() == "advmod":
		kind = Adverb
	}
	for _, w := range t[c.Start:c.End] {
		switch {
		case w.Head != c.Head:
		case w.UPOS == "ADP" && w.Universal() == "case":
			return Prepositional
		case w.Universal() == "det":
			kind = Noun // "the poor"
		}
	}
	return kind
}

func (w *Word) isVerb() bool { return w.UPOS == "VERB" || w.UPOS == "AUX" }

func (w *Word) isAuxiliary() bool { return w.Universal() == "aux" || w.Universal() == "cop" }

func (w *Word) isNominal() bool {
	return w.UPOS == "NOUN" || w.UPOS == "PROPN" || w.UPOS == "PRON" || w.UPOS == "NUM" || w.UPOS == "SYM"
}
