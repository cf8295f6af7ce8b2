package parser

import "strings"

const (
	// liftMark joins the relation of a lifted word to that of its true head. No column of
	// CoNLL-U can hold it.
	liftMark = "\t"
	// mostSearched bounds the words examined to lower one arc, which keeps time linear.
	mostSearched = 64
)

// Lift changes the heads of a tree, which are indexes or -1, so that no arcs cross. The
// shortest arc over a word that its head does not dominate goes to the head's head, until
// none is left (Nivre and Nilsson, 2005). Each lift searches all arcs again, so this is for
// sentences and not for whole texts.
func Lift(heads []int) {
	for {
		shortest, length := -1, len(heads)
		for word, head := range heads {
			if head >= 0 && max(head-word, word-head) < length && crosses(heads, word) {
				shortest, length = word, max(head-word, word-head)
			}
		}
		if shortest < 0 {
			return
		}
		heads[shortest] = heads[heads[shortest]]
	}
}

// crosses reports whether the arc to a word passes over one that its head does not dominate.
func crosses(heads []int, word int) bool {
	head := heads[word]
	first, last := min(word, head), max(word, head)
	for between := first + 1; between < last; between++ {
		if above := heads[between]; above < first || above > last {
			for above >= 0 && above != head {
				above = heads[above]
			}
			if above < 0 {
				return true
			}
		}
	}
	return false
}

// lower undoes lifting: a word whose label names the relation of its true head moves to
// the highest such word under its present head, or else stays. It removes the marks.
func lower(words []Word, t *tree) {
	var queue []int
	for _, word := range t.order {
		w := &words[word-1]
		relation, wanted, lifted := strings.Cut(w.Relation, liftMark)
		if !lifted {
			continue
		}
		w.Relation = relation
		queue = append(queue[:0], t.heads[word])
		for next := 0; next < len(queue); next++ {
			above := queue[next]
			if found, _, _ := strings.Cut(words[above-1].Relation, liftMark); next > 0 && found == wanted {
				w.Head = above - 1
				break
			}
			for _, child := range t.children[above][:min(len(t.children[above]), mostSearched-len(queue))] {
				// Only arcs that still stand are followed, so no cycle can form.
				if child != word && words[child-1].Head == above-1 {
					queue = append(queue, child)
				}
			}
		}
	}
}
