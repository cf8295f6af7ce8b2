package bitext

import (
	"math/bits"

	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/numeric"
)

// Two ids that no text uses stand for something else in link counts.
const (
	NoWord  = lm.Unknown // the partner of a word with no link
	AnyWord = lm.Begin   // all partners together
)

// A lexicon counts the links between words, in an open-addressing table.
type lexicon struct {
	slots []linkCount
	used  int
}

type linkCount struct{ source, target, count uint32 }

func countLinks(pairs []Pair) lexicon {
	l := lexicon{slots: make([]linkCount, 64)}
	for i := range pairs {
		p := &pairs[i]
		for i, span := range p.Source.Spans {
			if !span.Aligned() {
				l.add(p.Source.Words[i], NoWord, 1)
			}
			for j := int(span.First); j <= int(span.Last); j++ {
				if p.Linked(i, j) {
					l.add(p.Source.Words[i], p.Target.Words[j], 1)
				}
			}
		}
		for j, span := range p.Target.Spans {
			if !span.Aligned() {
				l.add(NoWord, p.Target.Words[j], 1)
			}
		}
	}
	totals := l.resized(2 * l.used)
	for _, slot := range l.slots {
		if slot.count > 0 {
			totals.add(slot.source, AnyWord, slot.count)
			totals.add(AnyWord, slot.target, slot.count)
		}
	}
	return totals.resized(totals.used * 3 / 2)
}

func (l *lexicon) add(source, target, count uint32) {
	slot := l.find(source, target)
	if slot.count == 0 {
		l.used++
	}
	*slot = linkCount{source, target, slot.count + count}
	if 4*l.used > 3*len(l.slots) {
		*l = l.resized(2 * len(l.slots))
	}
}

func (l *lexicon) resized(size int) lexicon {
	resized := lexicon{slots: make([]linkCount, size+2), used: l.used}
	for _, slot := range l.slots {
		if slot.count > 0 {
			*resized.find(slot.source, slot.target) = slot
		}
	}
	return resized
}

func (l *lexicon) find(source, target uint32) *linkCount {
	i, _ := bits.Mul64(numeric.Mix(0, uint64(source)<<32|uint64(target)), uint64(len(l.slots)))
	for {
		if slot := &l.slots[i]; slot.count == 0 || slot.source == source && slot.target == target {
			return slot
		}
		if i++; i == uint64(len(l.slots)) {
			i = 0
		}
	}
}
