package model

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/langtag"
	"github.com/precedent-mt/precedent/internal/syntax"
	"github.com/precedent-mt/precedent/store"
)

// The blobs of a language's syntax serve all memories. Their names end with its tag.
const (
	parserBlobs = "syntax/parser/"
	treesBlobs  = "syntax/trees/"
)

// ErrNoParser reports a language that has neither a parser nor supplied trees.
var ErrNoParser = errors.New("there is no parser")

// OpenAnalyser returns the parser and the supplied trees that serve a language best. It is
// valid for as long as the view. The error for a language with neither names the remedy.
func OpenAnalyser(view *store.View, language string) (*syntax.Analyser, error) {
	parser, err := openSyntax(view, parserBlobs, bestLanguage(view, parserBlobs, language), syntax.DecodeModel)
	if err != nil {
		return nil, fmt.Errorf(`%w; run "precedent syntax train" again to rebuild it`, err)
	}
	trees, err := openSyntax(view, treesBlobs, bestLanguage(view, treesBlobs, language), syntax.DecodeSupplied)
	if err != nil {
		return nil, fmt.Errorf(`%w; run "precedent syntax import --replace" to rebuild it`, err)
	}
	if parser == nil && trees == nil {
		return nil, fmt.Errorf(`%w for %s; run "precedent syntax train --lang %[2]s TREEBANK" first`, ErrNoParser, language)
	}
	return &syntax.Analyser{Model: parser, Supplied: trees}, nil
}

func languagesUnder(view *store.View, prefix string) []string {
	names := view.Blobs(store.Shared, prefix)
	for i, name := range names {
		names[i] = strings.TrimPrefix(name, prefix)
	}
	return names
}

// bestLanguage returns "" if none will do. Another variant's grammar is better than none.
func bestLanguage(view *store.View, prefix, wanted string) string {
	languages := languagesUnder(view, prefix)
	primary := langtag.Primary(langtag.Normal(wanted))
	for _, tag := range []string{wanted, primary} {
		if i := langtag.Best(tag, languages, -1); i >= 0 {
			return languages[i]
		}
	}
	return ""
}

// openSyntax returns nil if the language has no such blob.
func openSyntax[T any](view *store.View, prefix, language string, decode func(*flat.Reader) *T) (*T, error) {
	var value *T
	switch err := readBlob(view, store.Shared, prefix+language, func(r *flat.Reader) { value = decode(r) }); {
	case errors.Is(err, store.ErrNotFound):
		return nil, nil
	case err != nil:
		return nil, fmt.Errorf("%s: %w", prefix+language, err)
	}
	return value, nil
}

// SyntaxLanguages returns, in order, the languages that have a parser or supplied trees.
func SyntaxLanguages(view *store.View) []string {
	languages := append(languagesUnder(view, parserBlobs), languagesUnder(view, treesBlobs)...)
	slices.Sort(languages)
	return slices.Compact(languages)
}

// SyntaxSizes returns the number of sentences that a language's own parser learned from, and
// of its supplied trees. What is missing or cannot be read has none.
func SyntaxSizes(view *store.View, language string) (treebank, supplied int) {
	if parser, _ := openSyntax(view, parserBlobs, language, syntax.DecodeModel); parser != nil {
		treebank = int(parser.Size.Sentences)
	}
	if trees, _ := openSyntax(view, treesBlobs, language, syntax.DecodeSupplied); trees != nil {
		supplied = trees.Len()
	}
	return treebank, supplied
}

// SaveParser replaces the parser of a language.
func SaveParser(tx *store.Tx, language string, parser *syntax.Model) error {
	return writeBlob(tx, store.Shared, parserBlobs+language, parser.Encode)
}

// SaveTrees stores supplied trees. Unless they replace all earlier ones, those of other
// sentences are added to them.
func SaveTrees(tx *store.Tx, language string, trees *syntax.Supplied, replace bool) error {
	if !replace {
		earlier, err := openSyntax(tx.View, treesBlobs, language, syntax.DecodeSupplied)
		if err != nil {
			return err
		}
		if earlier != nil {
			trees.AddAll(earlier)
		}
	}
	return writeBlob(tx, store.Shared, treesBlobs+language, trees.Encode)
}
