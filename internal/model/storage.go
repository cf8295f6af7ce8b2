package model

import (
	"encoding/json"
	"errors"
	"fmt"
	"slices"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/align"
	"github.com/precedent-mt/precedent/internal/bitext"
	"github.com/precedent-mt/precedent/internal/decoder"
	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/joint"
	"github.com/precedent-mt/precedent/internal/lm"
	"github.com/precedent-mt/precedent/internal/morph"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/store"
)

const (
	settingsBlob   = "model/settings"
	reorderingBlob = "model/reordering"
)

// Trained reports whether a memory has a model.
func Trained(view *store.View, memory uint32) bool {
	return slices.Contains(view.Blobs(memory, settingsBlob), settingsBlob)
}

// A part of a model is stored as one blob.
type part struct {
	name   string
	encode func(*flat.Writer)
	decode func(*flat.Reader)
}

func (m *Model) alignerPart() part {
	return part{"model/aligner", func(w *flat.Writer) { m.aligner.Encode(w) }, func(r *flat.Reader) { m.aligner = align.Decode(r) }}
}

func (m *Model) morphologyPart() part {
	return part{"model/morphology", m.encodeMorphology, m.decodeMorphology}
}

// scoringParts are what a phrase.Model is made from, and the joint models.
func (m *Model) scoringParts() []part {
	return []part{
		{reorderingBlob, func(w *flat.Writer) { m.tendencies.Encode(w) }, func(r *flat.Reader) { m.tendencies = bitext.DecodeTendencies(r) }},
		m.streamPart("model/language", 0),
		m.streamPart("model/classes", 1),
		{"model/joint", func(w *flat.Writer) { m.Joint.Encode(w) }, func(r *flat.Reader) { m.Joint = joint.Decode(r) }},
	}
}

func (m *Model) fragmentsPart() part {
	return part{"model/fragments", m.Phrases.EncodeFrequent, m.Phrases.DecodeFrequent}
}

func (m *Model) encodeMorphology(w *flat.Writer) {
	flat.Put(w, m.alphabetical)
	if m.splitter != nil {
		m.splitter.Encode(w)
	}
}

func (m *Model) decodeMorphology(r *flat.Reader) {
	if m.alphabetical = flat.Get[uint32](r); m.Settings.SplitCompounds {
		m.splitter = morph.DecodeSplitter(r)
	}
}

func (m *Model) streamPart(name string, i int) part {
	return part{name,
		func(w *flat.Writer) { flat.Put(w, m.Streams[i].Symbols); m.Streams[i].Model.Encode(w) },
		func(r *flat.Reader) { m.Streams[i] = decoder.Stream{Symbols: flat.Get[uint32](r), Model: lm.Decode(r)} },
	}
}

// Save replaces the memory's model by one fresh from training, which has seen the
// examples up to the id last.
func (m *Model) Save(tx *store.Tx, memory, last uint32) error {
	if err := errors.Join(m.SaveSettings(tx, memory), m.saveOrderer(tx, memory), m.saveTransliteration(tx, memory)); err != nil {
		return err
	}
	for _, p := range append(m.scoringParts(), m.alignerPart(), m.morphologyPart(), m.fragmentsPart()) {
		if err := writeBlob(tx, memory, p.name, p.encode); err != nil {
			return err
		}
	}
	return m.suffixes.Replace(tx, memory, last)
}

// SaveSettings stores the settings alone.
func (m *Model) SaveSettings(tx *store.Tx, memory uint32) error {
	settings, err := json.Marshal(m.Settings)
	if err != nil {
		return err
	}
	return tx.PutBlob(memory, settingsBlob, settings)
}

// ErrUntrained reports a memory that has no model yet.
var ErrUntrained = errors.New("not trained yet")

// Load returns a memory's model, which is valid for as long as the view.
func Load(view *store.View, memory store.Memory) (*Model, error) {
	m, err := open(view, memory)
	if err != nil {
		return nil, err
	}
	if err := load(view, memory.ID, m.scoringParts()...); err != nil {
		return nil, err
	}
	removed, err := view.Removed(memory.ID)
	if err != nil {
		return nil, err
	}
	corpus, err := bitext.NewCorpus(m.suffixes.Segments, removed)
	if err != nil {
		return nil, err
	}
	penalties, err := penalty.Open(view, memory.ID)
	if err != nil {
		return nil, err
	}
	corpus.Penalise(penalties.Origins)
	m.useCorpus(corpus)
	return m, errors.Join(load(view, memory.ID, m.fragmentsPart()), m.openTransliteration(view, memory.ID))
}

// open returns a model with what it takes to turn text into word ids.
func open(view *store.View, memory store.Memory) (*Model, error) {
	settings, err := view.Blob(memory.ID, settingsBlob)
	if errors.Is(err, store.ErrNotFound) {
		return nil, ErrUntrained
	}
	m := &Model{Languages: LanguagesOf(memory), Streams: make([]decoder.Stream, decoder.MaxModels)}
	if err == nil {
		err = json.Unmarshal(settings, &m.Settings)
	}
	if err != nil {
		return nil, unreadable(settingsBlob, err)
	}
	if m.suffixes, err = index.OpenSuffixes(view, memory.ID); err != nil {
		return nil, unreadable("model", err)
	}
	if err := m.openOrderer(view, memory); err != nil {
		return nil, err
	}
	return m, load(view, memory.ID, m.morphologyPart())
}

func unreadable(name string, err error) error {
	return fmt.Errorf("%s: %w; train the memory again to rebuild it", name, err)
}

func load(view *store.View, memory uint32, parts ...part) error {
	for _, p := range parts {
		if err := readBlob(view, memory, p.name, p.decode); err != nil {
			return unreadable(p.name, err)
		}
	}
	return nil
}

func readBlob(view *store.View, memory uint32, name string, decode func(*flat.Reader)) error {
	data, err := view.Blob(memory, name)
	if err != nil {
		return err
	}
	r := flat.NewReader(data)
	decode(r)
	return r.Err()
}

func writeBlob(tx *store.Tx, memory uint32, name string, encode func(*flat.Writer)) error {
	var w flat.Writer
	encode(&w)
	return tx.PutBlob(memory, name, w.Bytes())
}
