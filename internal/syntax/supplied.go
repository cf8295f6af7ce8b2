package syntax

import (
	"cmp"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/vocab"
)

// Supplied holds trees that another parser has made. A sentence finds its tree whatever
// its capitals, and however that parser cut it into words. The zero value is empty.
type Supplied struct {
	sentences vocab.Vocabulary // their letters
	strings   vocab.Vocabulary
	extents   [][2]uint32 // per sentence, its words
	words     []suppliedWord
}

type suppliedWord struct {
	Lemma, UPOS, XPOS, Features, Relation uint32
	Head                                  int32
	Place                                 place
}

// Len returns the number of sentences.
func (s *Supplied) Len() int { return len(s.extents) }

// Add keeps a sentence that [ReadTreebank] has yielded, unless it has a tree for it already.
func (s *Supplied) Add(sentence *conllu.Sentence) {
	var all letters
	p := placed{Tree: TreeOf(sentence)}
	for form, words := range writtenTokens(sentence) {
		p.places = all.add(form).share(p.places, p.Tree[len(p.places):][:len(words)])
	}
	s.add(string(all), p)
}

// AddAll keeps the trees of other sentences than it has.
func (s *Supplied) AddAll(other *Supplied) {
	for id := range uint32(other.Len()) {
		s.add(other.sentences.Word(id), other.tree(id))
	}
}

func (s *Supplied) add(letters string, p placed) {
	if int(s.sentences.Add(letters)) < s.Len() {
		return
	}
	s.extents = append(s.extents, [2]uint32{uint32(len(s.words)), uint32(len(s.words) + len(p.Tree))})
	id := s.strings.Add
	for i, w := range p.Tree {
		s.words = append(s.words, suppliedWord{id(cmp.Or(w.Lemma, w.Form)), id(w.UPOS), id(w.XPOS), id(w.Features), id(w.Relation), int32(w.Head), p.places[i]})
	}
}

func (s *Supplied) find(l letters) (placed, bool) {
	if s == nil {
		return placed{}, false
	}
	id, ok := s.sentences.ID(string(l))
	if !ok {
		return placed{}, false
	}
	return s.tree(id), true
}

// tree leaves out the forms, which the tokens bring.
func (s *Supplied) tree(id uint32) placed {
	words, text := s.words[s.extents[id][0]:s.extents[id][1]], s.strings.Word
	p := placed{make(Tree, len(words)), make([]place, len(words))}
	for i, w := range words {
		p.Tree[i] = Word{Lemma: text(w.Lemma), UPOS: text(w.UPOS), XPOS: text(w.XPOS), Features: text(w.Features), Head: int(w.Head), Relation: text(w.Relation)}
		p.places[i] = w.Place
	}
	return p
}

// Encode writes the trees.
func (s *Supplied) Encode(w *flat.Writer) {
	s.sentences.Encode(w)
	s.strings.Encode(w)
	flat.Put(w, s.extents)
	flat.Put(w, s.words)
}

// DecodeSupplied reads what Encode wrote. It borrows the buffer, and takes no further trees.
func DecodeSupplied(r *flat.Reader) *Supplied {
	s := &Supplied{*vocab.Decode(r), *vocab.Decode(r), flat.Get[[2]uint32](r), flat.Get[suppliedWord](r)}
	r.Require(s.sentences.Len() == s.Len() && (s.Len() == 0 || int(s.extents[s.Len()-1][1]) == len(s.words)))
	return s
}
