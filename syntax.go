package precedent

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"path/filepath"

	"github.com/precedent-mt/precedent/internal/format"
	"github.com/precedent-mt/precedent/internal/format/conllu"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/store"
)

// SyntaxOptions are the settings of [Store.TrainParser] and [Store.ImportTrees].
type SyntaxOptions struct {
	// Encoding names the encoding of files that are neither UTF-8 nor UTF-16.
	Encoding string
	// Replace makes ImportTrees drop all earlier trees of the language.
	Replace  bool
	Progress Progress
}

// SyntaxInfo describes what a store has for analysing one language.
type SyntaxInfo struct {
	Language string `json:"language"`
	// Treebank is the number of sentences that its parser learned from, or 0 if it has none.
	Treebank int `json:"treebank"`
	// Supplied is the number of sentences whose trees were imported.
	Supplied int `json:"supplied"`
}

// TrainParser learns a tagger, a lemmatiser and a dependency parser from treebanks in
// CoNLL-U. They replace the language's earlier ones, and serve every memory of the store.
func (s *Store) TrainParser(ctx context.Context, language string, paths []string, o SyntaxOptions) (SyntaxInfo, error) {
	treebanks := make([][]conllu.Sentence, len(paths))
	language, err := readTrees(ctx, language, paths, o, func(file int, sentence *conllu.Sentence) {
		treebanks[file] = append(treebanks[file], *sentence)
	})
	if err != nil {
		return SyntaxInfo{}, err
	}
	parser, err := syntax.Train(ctx, treebanks, syntax.TrainOptions{
		Language: language, Threads: s.threads, Progress: func(step string) { o.Progress.report(step, 0, 0) },
	})
	if err != nil {
		return SyntaxInfo{}, err
	}
	return s.updateSyntax(ctx, language, func(tx *store.Tx) error { return model.SaveParser(tx, language, parser) })
}

// ImportTrees keeps trees that another parser has written as CoNLL-U: all of them, or on any
// error none. Training and translation use them for those sentences, in place of the store's
// own parser. Each replaces an earlier import's tree for the same sentence.
func (s *Store) ImportTrees(ctx context.Context, language string, paths []string, o SyntaxOptions) (SyntaxInfo, error) {
	var trees syntax.Supplied
	language, err := readTrees(ctx, language, paths, o, func(_ int, sentence *conllu.Sentence) { trees.Add(sentence) })
	if err != nil {
		return SyntaxInfo{}, err
	}
	return s.updateSyntax(ctx, language, func(tx *store.Tx) error { return model.SaveTrees(tx, language, &trees, o.Replace) })
}

// readTrees returns the usual spelling of the language.
func readTrees(ctx context.Context, language string, paths []string, o SyntaxOptions, take func(file int, sentence *conllu.Sentence)) (string, error) {
	tag, err := langtag.Parse(language)
	if err != nil || tag == "" {
		return "", fmt.Errorf("%w: %q is not a language tag", ErrLanguage, language)
	}
	if len(paths) == 0 {
		return "", errors.New("there is no CoNLL-U file to read")
	}
	for i, path := range paths {
		progress := func(read, total int64) { o.Progress.report("reading "+filepath.Base(path), read, total) }
		for sentence, err := range syntax.ReadTreebank([]string{path}, format.Options{Encoding: o.Encoding, Progress: progress}) {
			if err := cmp.Or(err, ctx.Err()); err != nil {
				return "", err
			}
			take(i, &sentence)
		}
	}
	return tag, nil
}

func (s *Store) updateSyntax(ctx context.Context, language string, save func(*store.Tx) error) (SyntaxInfo, error) {
	if err := s.store.Update(ctx, save); err != nil {
		return SyntaxInfo{}, err
	}
	current, err := s.acquire()
	if err != nil {
		return SyntaxInfo{}, err
	}
	defer current.release()
	return describeSyntax(current.snapshot.View, language), nil
}

func describeSyntax(view *store.View, language string) SyntaxInfo {
	info := SyntaxInfo{Language: language}
	info.Treebank, info.Supplied = model.SyntaxSizes(view, language)
	return info
}
