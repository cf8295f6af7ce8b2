package engine

import (
	"context"
	"encoding/json"
	"fmt"
	"iter"

	"github.com/precedent-mt/precedent/internal/flat"
)

// A Training is what an engine makes its own models from.
type Training struct {
	*System
	Config *Config // of its TrainSwitches
	// Monolingual is further text in the target language. It can be read more than once.
	Monolingual []iter.Seq2[string, error]
	// Dev is text that the system has not seen, and Tuner has it prepared. Both are nil
	// while learning, and Tuner is nil too for a system with no model.
	Dev      []DevSentence
	Tuner    *Tuner
	Threads  int
	Progress func(done, total int) // not nil
}

// put keeps a part. It can be read at once, and is stored when all training has succeeded.
func (t *Training) put(name string, encode func(*flat.Writer)) {
	var w flat.Writer
	encode(&w)
	t.Parts.put(name, w.Bytes())
}

// Learns reports whether the method has models of its own.
func (m Method) Learns() bool { return m.learn != nil }

// Tunes reports whether the method has a use for a development set.
func (m Method) Tunes() bool { return m.tune != nil }

// Learn makes the method's parts, and records the switches that it was trained with.
func (m Method) Learn(ctx context.Context, t *Training) error {
	if err := m.learn(ctx, t); err != nil {
		return err
	}
	record, err := json.Marshal(t.Config.set)
	t.Parts.put(m.recordName(), record)
	return err
}

// Tune follows Learn, and returns the BLEU before and after.
func (m Method) Tune(ctx context.Context, t *Training) (before, after float64, err error) {
	if t.Model != nil {
		t.Tuner = NewTuner(t.System, t.Dev, t.Threads)
	}
	return m.tune(ctx, t)
}

func (m Method) recordName() string { return m.Name + "/switches" }

// Trained reports whether the method's own models are among the parts.
func (m Method) Trained(p *Parts) bool { return m.Learns() && p.has(m.recordName()) }

// TrainedWith returns the switches that the method's models were made with.
func (m Method) TrainedWith(p *Parts) (*Config, error) {
	var set map[string]string
	record, err := p.bytes(m.recordName())
	if err == nil {
		err = json.Unmarshal(record, &set)
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", partBlobs+m.recordName(), err)
	}
	return Configure(m.TrainSwitches, set)
}
