package precedent

import (
	"context"
	"errors"
	"io"
	"iter"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// Moses is a phrase-based model that was trained with the toolkit of that name. It needs
// no store, and is safe for concurrent use.
type Moses struct {
	model   *engine.Moses
	threads int
}

// OpenMoses reads into memory the phrase table, reordering table and ARPA language models
// that a moses.ini names. Of the options, only Threads applies. Progress may be nil.
func OpenMoses(ctx context.Context, ini string, o Options, progress Progress) (*Moses, error) {
	model, err := engine.LoadMoses(ctx, ini, progress)
	if err != nil {
		return nil, err
	}
	return &Moses{model, o.Threads}, nil
}

// LeftOut returns how many phrase pairs are not used, for having over seven words on a side.
func (m *Moses) LeftOut() int { return m.model.TooLong }

// TranslateLines is like [Memory.TranslateLines], for text that is tokenised and cased as
// the model's was. Nothing needs escaping, and nothing comes back escaped. Set takes the
// switches of the engine "phrase"; Engine, Context and Markup must be empty.
func (m *Moses) TranslateLines(ctx context.Context, lines iter.Seq2[string, error], o TranslateOptions, emit func(t Translation, more bool) error) (err error) {
	if o.Engine != "" || o.Context != "" || o.Markup != "" {
		return errors.New("a Moses model takes no engine, context or markup")
	}
	if o.Cluster != nil {
		return errors.New("a Moses model cannot be sent to a cluster")
	}
	decoders := make([]*engine.MosesDecoder, parallel.Threads(m.threads))
	for i := range decoders {
		if decoders[i], err = m.model.NewDecoder(o.forEngine()); err != nil {
			return err
		}
	}
	work := func(worker int, line string) (Translation, error) {
		return newTranslation(nil, line, decoders[worker].Translate(line, max(1, o.NBest)), o) // it cites no examples
	}
	return parallel.Live(ctx, len(decoders), lines, work, emit)
}

// WritePhraseTable writes the phrase pairs of a trained memory in the text format of Moses,
// sorted, and returns how many. It streams them. Progress may be nil. It refuses a memory that
// pre-orders its source words, since the table would not fit text as it is written.
func (m *Memory) WritePhraseTable(ctx context.Context, w io.Writer, progress Progress) (int, error) {
	loaded, release, err := m.acquire()
	if err != nil {
		return 0, err
	}
	defer release()
	model, err := loaded.trained()
	if err != nil {
		return 0, err
	}
	if model.Settings.Reorder != "" {
		return 0, errors.New(`this memory pre-orders its source words, so its phrases would not fit text as it is written; run "precedent train --set reorder=none" first`)
	}
	return model.WritePhraseTable(ctx, w, m.store.threads, func(done, total int) { progress.report("extracting", int64(done), int64(total)) })
}
