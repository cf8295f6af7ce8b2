package precedent

import (
	"context"
	"fmt"
	"iter"

	"github.com/precedent-mt/precedent/internal/cluster"
	"github.com/precedent-mt/precedent/internal/document"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/parallel"
	"github.com/precedent-mt/precedent/internal/text"
)

// shardLines take a thread some tenths of a second: long beside the cost of a shard, and short
// enough for all workers to finish together.
const shardLines = 100

// A lineShard is consecutive lines for a worker to translate.
type lineShard struct {
	Memory  uint32
	Options TranslateOptions
	// Lines begin with those that only shape the rest.
	Lines []shardLine
}

type shardLine struct {
	Text string
	// Skip says that no answer is wanted, and Segment that one for a document is.
	Skip    bool
	Segment *document.Segment
}

type lineAnswer struct {
	Translation *Translation
	Segment     document.Result
}

// spreadLines is TranslateLines on a cluster. As there, the lines before a bad one are emitted.
func (l *loadedMemory) spreadLines(ctx context.Context, lines iter.Seq2[string, error], o TranslateOptions, emit func(Translation, bool) error) error {
	var inputErr error
	read := func() (all []shardLine, _ error) {
		for line, err := range lines {
			if o.Markup != "" && err == nil {
				if _, _, err = text.ParseMarkup(line, o.Markup == "forced"); err != nil {
					err = fmt.Errorf("line %d: %w", len(all)+1, err)
				}
			}
			if inputErr = err; err != nil {
				break
			}
			all = append(all, shardLine{Text: line})
		}
		return all, nil
	}
	err := l.spread(ctx, o, read, func(_ int, answer lineAnswer, more bool) error { return emit(*answer.Translation, more) })
	if err != nil {
		return err
	}
	return inputErr
}

// spreadSegments translates the open segments of a document on a cluster. Only the document
// knows what it can hold, so exact matches are chosen here, and the workers' answers tried here.
func (l *loadedMemory) spreadSegments(ctx context.Context, doc document.Document, open []int, o TranslateOptions, emit func(document.Result, bool) error) error {
	segments, exact := doc.Segments(), make([]document.Result, len(open))
	read := func() (lines []shardLine, err error) {
		for n, i := range open {
			s := &segments[i]
			if exact[n], err = l.exactMatch(s.Text, s.Context, fitting(doc, i)); err != nil {
				return nil, err
			}
			lines = append(lines, shardLine{Text: document.TagsAsVariables(s.Text), Skip: exact[n].Exact, Segment: s})
		}
		return lines, nil
	}
	return l.spread(ctx, o, read, func(n int, answer lineAnswer, more bool) error {
		if !exact[n].Exact && fitting(doc, open[n])(answer.Segment.Text) {
			return emit(answer.Segment, more)
		}
		return emit(exact[n], more)
	})
}

// spread has the workers answer all that read returns, which is called once there is a worker.
func (l *loadedMemory) spread(ctx context.Context, o TranslateOptions, read func() ([]shardLine, error), emit func(line int, answer lineAnswer, more bool) error) (err error) {
	if err := l.checkEngine(o); err != nil {
		return err
	}
	call, err := o.Cluster.call(ctx)
	if err != nil {
		return err
	}
	defer call.close()
	o.Cluster = nil
	lines, err := read()
	if err != nil || len(lines) == 0 {
		return err
	}
	folder, err := call.copyStore(ctx, l)
	if err != nil {
		return err
	}
	shard := func(i int) lineShard { return l.cutShard(lines, i*shardLines, o) }
	job, err := call.Begin(ctx, []any{translating, folder.Name, len(lines), shard(0)})
	if err != nil {
		return err
	}
	defer func() { job.End(err == nil) }()
	return cluster.Spread(ctx, job, translating, folder, (len(lines)+shardLines-1)/shardLines, shard, func(i int, answers []lineAnswer) error {
		answers = answers[min(i*shardLines, engine.Remembered):]
		for k, answer := range answers {
			if err := emit(i*shardLines+k, answer, k+1 < len(answers)); err != nil {
				return err
			}
		}
		return nil
	})
}

// checkEngine reports what the engine lacks, before anything is sent.
func (l *loadedMemory) checkEngine(o TranslateOptions) error {
	method, err := engine.Find(o.Engine)
	if err != nil {
		return err
	}
	system, err := l.system(method)
	if err == nil {
		_, err = method.New(system, o.forEngine())
	}
	return err
}

// cutShard returns the shard that answers the lines from first on.
func (l *loadedMemory) cutShard(lines []shardLine, first int, o TranslateOptions) lineShard {
	start, end := max(0, first-engine.Remembered), min(first+shardLines, len(lines))
	shard := lineShard{Memory: l.ID, Options: o}
	for _, line := range lines[start:first] {
		shard.Lines = append(shard.Lines, shardLine{Text: line.Text, Skip: true})
	}
	shard.Lines = append(shard.Lines, lines[first:end]...)
	shard.Options.Seeds = map[string][]string{}
	for system, seeds := range o.Seeds {
		shard.Options.Seeds[system] = seeds[start:end]
	}
	return shard
}

func openTranslating(dir string) (cluster.Handler, error) {
	return handleWithStore(dir, translateShard)
}

func translateShard(ctx context.Context, current *state, shard lineShard) (answers []lineAnswer, err error) {
	loaded := current.memories[shard.Memory]
	if loaded == nil {
		return nil, ErrNoMemory
	}
	texts := make([]string, len(shard.Lines))
	for i, line := range shard.Lines {
		texts[i] = line.Text
	}
	answer := func(i int, in *engine.Input, e engine.Engine) (a lineAnswer, err error) {
		switch line := shard.Lines[i]; {
		case line.Skip:
		case line.Segment != nil:
			a.Segment, err = loaded.machineSegment(*line.Segment, in, e, anyText)
		default:
			a.Translation = new(Translation)
			*a.Translation, err = loaded.translateLine(i, in, e, shard.Options)
		}
		return a, err
	}
	err = translateEach(ctx, loaded, 1, shard.Options, parallel.Items(texts), answer, func(a lineAnswer, _ bool) error {
		answers = append(answers, a)
		return nil
	})
	return answers, err
}
