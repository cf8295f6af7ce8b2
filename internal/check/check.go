// Package check verifies a store's examples, indexes and models against each other, and
// repairs a store that fails.
//
// What is cheap to derive is derived again and compared: the source index, the inverted
// index, the suffix arrays and the words in them. What takes training, or came from the user's
// files, is held to its checksum and decoded. A check reads one snapshot and holds no one up.
package check

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/glossary"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/retrieve"
	"github.com/precedent-mt/precedent/store"
)

// Options are the settings of a check or a repair.
type Options struct {
	Threads  int
	OnWait   func()
	Progress func(step string, done, total int64) // may be nil
}

func (o Options) begin(step string) {
	if o.Progress != nil {
		o.Progress(step, 0, 0)
	}
}

// Findings are what a check has found.
type Findings struct {
	Examples int
	Problems []string
	// Caches has the paths of damaged files that would be made again when next needed.
	Caches []string
}

// Directory checks the store in dir. That it is too damaged to open is a finding, not an error.
func Directory(ctx context.Context, dir string, o Options) (Findings, error) {
	var found Findings
	s, err := store.Open(dir, store.Options{OnWait: o.OnWait})
	if err == nil {
		defer s.Close()
		found, err = Store(ctx, s, o)
	}
	if errors.Is(err, store.ErrDamaged) {
		return Findings{Problems: []string{"the store does not open: " + cause(err)}}, nil
	}
	return found, err
}

// Store checks the latest state of an open store.
func Store(ctx context.Context, s *store.Store, o Options) (Findings, error) {
	snapshot, err := s.Snapshot()
	if err != nil {
		return Findings{}, err
	}
	defer snapshot.Close()
	view := snapshot.View
	found := Findings{Caches: view.DamagedCaches()} // before reading the blobs mends them
	concordance, graphs := index.NewConcordance(s), retrieve.NewCache(s)
	for _, memory := range view.Memories() {
		found.Examples += memory.Examples
		found.Caches = slices.Concat(found.Caches, concordance.Damaged(memory.ID), graphs.Damaged(memory.ID))
	}
	o.begin("checking the files")
	for _, fault := range view.Verify(ctx) {
		found.Problems = append(found.Problems, cause(fault))
	}
	if len(found.Problems) > 0 { // all else would only meet them again
		return found, ctx.Err()
	}
	inspection{ctx, view, store.Memory{ID: store.Shared}, o}.imports(func(name string, err error) {
		found.Problems = append(found.Problems, name+": "+cause(err))
	})
	for _, memory := range view.Memories() {
		o.begin("checking " + direction(memory))
		inspection{ctx, view, memory, o}.all(func(part string, err error) {
			found.Problems = append(found.Problems, fmt.Sprintf("%s: %s: %s", direction(memory), part, cause(err)))
		})
	}
	return found, ctx.Err()
}

func direction(memory store.Memory) string { return memory.From + " to " + memory.To }

// cause returns an error's message without its remedy, which for all that is found here is a repair.
func cause(err error) string {
	message, _, _ := strings.Cut(err.Error(), "\n")
	for _, remedy := range []string{`; run "`, "; train the memory"} {
		message, _, _ = strings.Cut(message, remedy)
	}
	return message
}

// An inspection looks at one memory, or at the blobs that all share.
type inspection struct {
	ctx    context.Context
	view   *store.View
	memory store.Memory
	Options
}

func (i inspection) all(report func(part string, err error)) {
	sound := func(part string, err error) bool {
		if err != nil {
			report(part, err)
		}
		return err == nil
	}
	imported := true
	i.imports(func(name string, err error) { imported = sound(name, err) })
	if !sound("the tokeniser", index.CheckTokenizer(i.view, i.memory.ID)) {
		return
	}
	indexed := sound("the inverted index", safely(func() error {
		return index.Verify(i.ctx, i.view, i.memory, i.Threads)
	}))
	if !sound(penalty.BlobName, penalty.Verify(i.ctx, i.view, i.memory.ID)) {
		return
	}
	trained, err := i.model()
	if !sound("the models", err) || !indexed || !imported { // engines draw on all of these
		return
	}
	for _, method := range engine.Methods() {
		sound("the engine "+method.Name, i.engine(method, trained))
	}
}

// importedKinds returns the kinds of blob that cannot be made again from the examples.
func importedKinds() []model.Imported {
	thesauri, _, _ := strings.Cut(thesaurus.BlobName("", ""), "/")
	return append(model.ImportedKinds(),
		model.Imported{Prefix: thesauri + "/", Remedy: `run "precedent dictionary import" again`,
			Decode: func(data []byte) error { _, err := thesaurus.DecodeDictionary(data); return err }},
		model.Imported{Prefix: glossary.BlobName, Remedy: `run "precedent glossary import" again`,
			Decode: func(data []byte) error { _, err := glossary.Decode(data); return err }})
}

// imports reports the imported blobs that cannot be decoded.
func (i inspection) imports(report func(name string, err error)) {
	for _, kind := range importedKinds() {
		for _, name := range i.view.Blobs(i.memory.ID, kind.Prefix) {
			data, err := i.view.Blob(i.memory.ID, name)
			if err == nil {
				err = safely(func() error { return kind.Decode(data) })
			}
			if err != nil {
				report(name, err)
			}
		}
	}
}

// model returns the memory's model once it is verified, or nil if there is no trace of one.
func (i inspection) model() (trained *model.Model, err error) {
	if !slices.ContainsFunc(i.view.Blobs(i.memory.ID, ""), model.Owns) {
		return nil, nil
	}
	err = safely(func() (err error) { trained, err = model.Verify(i.ctx, i.view, i.memory, i.Threads); return err })
	return trained, err
}

func (i inspection) engine(method engine.Method, trained *model.Model) error {
	s := &engine.System{Languages: model.LanguagesOf(i.memory), View: i.view, Memory: i.memory, Model: trained, Parts: engine.OpenParts(i.view, i.memory.ID)}
	if !method.Trained(s.Parts) {
		return nil
	}
	s.Retriever = sync.OnceValues(func() (*retrieve.Retriever, error) { return retrieve.Open(i.view, i.memory) })
	return safely(func() error { return method.Verify(s) })
}

// safely turns a panic into a finding. Decoders trust what has passed its checksum, so as to
// open a model without reading it; a check is there for the case that they should not have.
func safely(verify func() error) (err error) {
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("it cannot be decoded (%v)", fault)
		}
	}()
	return verify()
}
