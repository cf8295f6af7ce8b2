package lemma

import (
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// A Tag is all that a tagger says of a word, as in the columns of CoNLL-U.
type Tag struct{ UPOS, XPOS, Features string }

// A tagSet numbers tags twice over: fine, with their features, and coarse, without.
type tagSet struct {
	names  *vocab.Vocabulary
	counts []uint32 // zero for the coarse
}

type tagNumbers struct{ fine, coarse uint32 }

// unknownTag is the number of none.
const unknownTag = 0

// Standard reports whether the features do not mark a typing error, an abbreviation or slang.
func (t Tag) Standard() bool {
	return !strings.Contains(t.Features, "Typo=") && !strings.Contains(t.Features, "Abbr=") && !strings.Contains(t.Features, "Style=")
}

func (t Tag) coarse() string { return t.UPOS + "\t" + t.XPOS }
func (t Tag) fine() string   { return t.UPOS + "\t" + t.XPOS + "\t" + t.Features }

func newTagSet(entries []Entry) *tagSet {
	s := &tagSet{names: vocab.New("")}
	for _, e := range entries {
		s.names.Add(e.coarse())
		fine := s.names.Add(e.fine())
		s.counts = append(s.counts, make([]uint32, s.len()-len(s.counts))...)
		s.counts[fine]++
	}
	s.counts = append(s.counts, make([]uint32, s.len()-len(s.counts))...)
	return s
}

func (s *tagSet) len() int { return s.names.Len() }

func (s *tagSet) find(t Tag) (tagNumbers, bool) {
	var room [128]byte // spares an allocation for every word
	name := append(append(append(room[:0], t.UPOS...), '\t'), t.XPOS...)
	coarse, _ := s.names.ID(borrow(name))
	fine, ok := s.names.ID(borrow(append(append(name, '\t'), t.Features...)))
	return tagNumbers{fine, coarse}, ok
}

// nearest returns a tag itself, or else the one with the same universal tag that has most of
// its features and its native tag. Of equals it takes the most frequent.
func (s *tagSet) nearest(t Tag) tagNumbers {
	best, ok := s.find(t)
	if ok {
		return best
	}
	wanted, most := strings.Split(t.Features, "|"), -1
	for id, count := range s.counts {
		upos, rest, _ := strings.Cut(s.names.Word(uint32(id)), "\t")
		if count == 0 || upos != t.UPOS {
			continue
		}
		xpos, features, _ := strings.Cut(rest, "\t")
		shared := 0
		if xpos == t.XPOS {
			shared++
		}
		for feature := range strings.SplitSeq(features, "|") {
			if feature != "" && slices.Contains(wanted, feature) {
				shared++
			}
		}
		if shared > most || shared == most && count > s.counts[best.fine] {
			best, _ = s.find(Tag{upos, xpos, features})
			most = shared
		}
	}
	return best
}

func (s *tagSet) encode(w *flat.Writer) {
	s.names.Encode(w)
	flat.Put(w, s.counts)
}

func decodeTagSet(r *flat.Reader) *tagSet {
	s := &tagSet{vocab.Decode(r), flat.Get[uint32](r)}
	r.Require(len(s.counts) == s.len() && s.len() > unknownTag)
	return s
}
