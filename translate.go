package precedent

import (
	"context"
	"fmt"
	"iter"

	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/parallel"
)

// ErrUntrained reports that an engine needs the models that [Memory.Train] builds.
var ErrUntrained = model.ErrUntrained

// TranslateOptions are the settings of [Memory.Translate].
type TranslateOptions struct {
	// Engine is one of the names in [Engines]. The default is "hybrid".
	Engine string
	// Effort trades time for quality: "fast", "normal", the default, or "best".
	Effort string
	// Set holds values for the engine's switches, by key.
	Set map[string]string
	// NBest, if positive, is how many candidates to list, the winner included.
	// At most 10,000 are listed.
	NBest int
	// Context is the key of the text's place in its document. Of several exact
	// matches, one with the same key wins; otherwise the newest does.
	Context string
	// Markup says what to do with translations that are given in the text, as in
	// <np translation="a house||a home" prob="0.8||0.2">ein Haus</np>: "forced" uses one of
	// them, and "competing" weighs them against the memory's own. By default such tags are text.
	Markup string
	// Seeds are further starting points for the engine "greedy": by the name of another system,
	// its translation of each line of the input, or "" where it has none. A document cannot take them.
	Seeds map[string][]string
	// TextOnly leaves out the spans and their examples, which saves fetching them.
	TextOnly bool
	// Marks finds, for each span, the words of its examples that it draws on.
	Marks bool
	// Cluster, if not nil, has its workers translate. All lines are then read first.
	Cluster *Cluster
}

// Check reports an engine, an effort or a switch that does not exist.
func (o TranslateOptions) Check() error {
	method, err := engine.Find(o.Engine)
	if err != nil {
		return err
	}
	if o.Markup != "" && o.Markup != "forced" && o.Markup != "competing" {
		return fmt.Errorf("there is no markup mode %q; choose forced or competing", o.Markup)
	}
	if len(o.Seeds) > 0 && method.Name != "greedy" {
		return fmt.Errorf("the engine %s takes no seeds; choose the engine greedy", method.Name)
	}
	return method.Check(o.forEngine())
}

func (o TranslateOptions) forEngine() engine.Options {
	return engine.Options{Effort: o.Effort, Set: o.Set}
}

// Translate translates one text, which may hold several sentences.
func (m *Memory) Translate(ctx context.Context, text string, o TranslateOptions) (Translation, error) {
	var result Translation
	err := m.TranslateLines(ctx, parallel.Items([]string{text}), o, func(t Translation, _ bool) error { result = t; return nil })
	return result, err
}

// TranslateLines translates the lines of a document on all threads, and calls emit for
// each in order. A line's translation is shaped by the lines before it, back to the
// last empty one.
//
// It streams: memory does not grow with the input, and a translation is emitted as soon
// as it is ready. When more is false no further line has been read yet, which is the
// time to flush a buffer. All lines see the memory as it was when the call began.
// With Seeds it reads all lines first, to check that they are as many.
func (m *Memory) TranslateLines(ctx context.Context, lines iter.Seq2[string, error], o TranslateOptions, emit func(t Translation, more bool) error) error {
	if err := o.Check(); err != nil {
		return err
	}
	lines, err := o.matchSeeds(lines)
	if err != nil {
		return err
	}
	loaded, release, err := m.acquire()
	if err != nil {
		return err
	}
	defer release()
	if o.Cluster != nil {
		return loaded.spreadLines(ctx, lines, o, emit)
	}
	answer := func(line int, in *engine.Input, e engine.Engine) (Translation, error) {
		return loaded.translateLine(line, in, e, o)
	}
	return translateEach(ctx, loaded, m.store.threads, o, lines, answer, emit)
}

func (l *loadedMemory) translateLine(line int, in *engine.Input, e engine.Engine, o TranslateOptions) (Translation, error) {
	in.Context, in.Seeds = o.Context, o.seedsOf(line)
	candidates, err := e.Translate(in, max(1, o.NBest))
	if err != nil {
		return Translation{}, err
	}
	t, err := newTranslation(l.view, in.Text.Raw, candidates, o)
	if err == nil && o.Marks && len(t.Examples) > 0 {
		err = l.mark(&t)
	}
	return t, err
}
