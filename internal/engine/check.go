package engine

import (
	"errors"
	"maps"
	"strings"

	"github.com/precedent-mt/precedent/store"
)

// Verify decodes the parts of a trained method, as translating with the switches of its
// training would. To lack a parser or a dictionary is no fault of theirs; to lack a part is.
func (m Method) Verify(s *System) error {
	trained, err := m.TrainedWith(s.Parts)
	if err != nil {
		return err
	}
	if s.Model == nil && !m.Standalone {
		return errors.New("it has outlived the default models")
	}
	config, err := Configure(m.Switches, trained.set)
	if err != nil { // a switch of translation has the name of one of training, but other values
		config, _ = Configure(m.Switches, nil)
	}
	_, err = m.open(s, config)
	if missing, ok := errors.AsType[*MissingError](err); ok && !missing.part {
		return nil
	}
	return err
}

// Owns reports whether a blob is one of the method's parts.
func (m Method) Owns(blob string) bool { return strings.HasPrefix(blob, partBlobs+m.Name+"/") }

// Discard leaves the method untrained, and returns the switches that it had, if they can be read.
// A standalone one keeps its other parts, since training it again may draw on them.
func (m Method) Discard(tx *store.Tx, memory uint32) (set map[string]string, err error) {
	if config, err := m.TrainedWith(OpenParts(tx.View, memory)); err == nil {
		set = maps.Clone(config.set)
	}
	if m.Standalone {
		return set, tx.DeleteBlob(memory, partBlobs+m.recordName())
	}
	return set, tx.DeleteBlobs(memory, partBlobs+m.Name+"/")
}
