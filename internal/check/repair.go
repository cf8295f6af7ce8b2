package check

import (
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/RoaringBitmap/roaring/v2"

	"github.com/precedent-mt/precedent/index"
	"github.com/precedent-mt/precedent/internal/engine"
	"github.com/precedent-mt/precedent/internal/glossary"
	"github.com/precedent-mt/precedent/internal/model"
	"github.com/precedent-mt/precedent/internal/penalty"
	"github.com/precedent-mt/precedent/store"
)

// An Outcome says what a repair did, in sentences for people.
type Outcome struct {
	Examples      int // that the store has now
	Rebuilt, Lost []string
	Kept          string // the directory that has the store's files as they were
}

// Repair deals with what a check of dir has found. Unless that is only caches, it writes the
// store anew, with new indexes and without what is beyond repair, in one transaction. Then it
// trains the models that it had to discard. If that is interrupted, the store is sound, but untrained.
func Repair(ctx context.Context, dir string, found Findings, o Options) (Outcome, error) {
	r := &repair{ctx: ctx, Options: o, Outcome: Outcome{Examples: found.Examples}}
	for _, path := range found.Caches {
		if err := os.RemoveAll(path); err != nil {
			return r.Outcome, err
		}
	}
	if len(found.Problems) == 0 {
		return r.Outcome, nil
	}
	o.begin("saving the examples")
	var err error
	if r.Kept, err = store.Rebuild(ctx, dir, store.Options{OnWait: o.OnWait}, r.mend); err != nil {
		return Outcome{}, err
	}
	s, err := store.Open(dir, store.Options{OnWait: o.OnWait})
	if err != nil {
		return r.Outcome, err
	}
	defer s.Close()
	for _, memory := range r.memories {
		err = errors.Join(err, index.NewConcordance(s).Forget(memory.ID))
	}
	err = errors.Join(err, r.retrain(s))
	return r.Outcome, err
}

type repair struct {
	ctx context.Context
	Options
	Outcome
	memories []store.Memory
	lessons  []lesson
}

func (r *repair) mend(tx *store.Tx, loss store.Loss) error {
	r.memories, r.Examples = tx.Memories(), 0
	if loss.Recent {
		r.Lost = append(r.Lost, "perhaps some of the latest changes, since their log was damaged; look over what was last added or removed")
	}
	if err := r.mendImports(tx, store.Memory{ID: store.Shared}, loss.Blobs[store.Shared]); err != nil {
		return err
	}
	for _, memory := range r.memories {
		if r.Examples += memory.Examples; loss.Examples[memory.ID] > 0 {
			r.lose(memory, fmt.Sprintf("%d of %d examples", loss.Examples[memory.ID], loss.Examples[memory.ID]+memory.Examples))
		}
		if err := r.mendImports(tx, memory, loss.Blobs[memory.ID]); err != nil {
			return err
		}
	}
	if !loss.IDs.IsEmpty() {
		r.Lost = append(r.Lost, "the ids of the lost examples are "+runs(loss.IDs)+"; import their files again, or take them from a backup")
	}
	// A thesaurus may serve another memory's engines, so all imports come first.
	for _, memory := range r.memories {
		r.begin("rebuilding " + direction(memory))
		stale := index.CheckTokenizer(tx.View, memory.ID) != nil
		if err := r.mendIndexes(tx, memory, loss.Blobs[memory.ID]); err != nil {
			return err
		}
		if stale {
			if err := r.splitImportsAgain(tx, memory); err != nil {
				return err
			}
		}
		if err := r.mendModels(tx, memory, loss.Blobs[memory.ID], stale); err != nil {
			return err
		}
	}
	return r.ctx.Err() // an inspection that was cut short has condemned what may be sound
}

func (r *repair) lose(memory store.Memory, what string) {
	if memory.ID != store.Shared {
		what = direction(memory) + ": " + what
	}
	r.Lost = append(r.Lost, what)
}

func (r *repair) rebuilt(memory store.Memory, what string) {
	r.Rebuilt = append(r.Rebuilt, direction(memory)+": "+what)
}

// mendImports takes out the imported blobs that cannot be decoded, and says which are gone.
func (r *repair) mendImports(tx *store.Tx, memory store.Memory, lost []string) (err error) {
	inspection{r.ctx, tx.View, memory, r.Options}.imports(func(name string, _ error) {
		lost, err = append(lost, name), errors.Join(err, tx.DeleteBlob(memory.ID, name))
	})
	for _, kind := range importedKinds() {
		for _, name := range lost {
			if strings.HasPrefix(name, kind.Prefix) {
				r.lose(memory, name+"; "+kind.Remedy)
			}
		}
	}
	return err
}

func (r *repair) mendIndexes(tx *store.Tx, memory store.Memory, lost []string) error {
	if err := index.Rebuild(r.ctx, tx, memory, r.Threads); err != nil {
		return err
	}
	r.rebuilt(memory, "the source index and the inverted index")
	kept, err := penalty.Rebuild(r.ctx, tx, memory.ID)
	if !kept || slices.Contains(lost, penalty.BlobName) {
		r.lose(memory, `the penalties of origins; set them again with "precedent origins"`)
	}
	return err
}

// splitImportsAgain brings the glossary, which has its terms as written, to the present tokeniser.
func (r *repair) splitImportsAgain(tx *store.Tx, memory store.Memory) error {
	for _, name := range model.DictionaryNames(tx.View, memory.ID) {
		r.rebuilt(memory, fmt.Sprintf("not the dictionary %s, whose entries stay split in the old way until it is imported again", name))
	}
	data, err := tx.Blob(memory.ID, glossary.BlobName)
	if errors.Is(err, store.ErrNotFound) {
		return nil
	} else if err != nil {
		return err
	}
	old, err := glossary.Decode(data)
	if err != nil {
		return err
	}
	languages := model.LanguagesOf(memory)
	data, _ = glossary.NewBuilder(old, languages.Source, languages.Target).Bytes()
	r.rebuilt(memory, "the glossary")
	return tx.PutBlob(memory.ID, glossary.BlobName, data)
}

// mendModels keeps the models that are sound, since they may have been tuned on files that the
// store does not have. It discards the others, and notes how to train them.
func (r *repair) mendModels(tx *store.Tx, memory store.Memory, lost []string, stale bool) error {
	look := inspection{r.ctx, tx.View, memory, r.Options}
	var trained *model.Model
	discard := slices.ContainsFunc(lost, model.Owns) || stale && model.Trained(tx.View, memory.ID)
	if !discard {
		var fault error
		if trained, fault = look.model(); fault != nil {
			trained = r.learnAgain(tx, look)
			discard = trained == nil
		}
	}
	tune := trained == nil || len(trained.Settings.Weights) > 0
	if discard {
		settings, err := model.Discard(tx, memory.ID)
		if err != nil {
			return err
		}
		tune = settings == nil || len(settings.Weights) > 0
		r.lessons = append(r.lessons, modelLesson(tx.View, memory, settings, tune))
	}
	for _, method := range engine.Methods() {
		had := method.Trained(engine.OpenParts(tx.View, memory.ID))
		if !slices.ContainsFunc(lost, method.Owns) && (!had || !stale && look.engine(method, trained) == nil) {
			continue
		}
		set, err := method.Discard(tx, memory.ID)
		if err != nil {
			return err
		}
		r.lessons = append(r.lessons, lesson{memory: memory, engine: method.Name, set: set, tune: tune})
	}
	return nil
}

// learnAgain returns the model if all that was wrong with it lay in what it has learned since training.
func (r *repair) learnAgain(tx *store.Tx, look inspection) *model.Model {
	if index.DropLearned(tx, look.memory.ID) != nil || safely(func() error { return model.Learn(r.ctx, tx, look.memory, r.Threads) }) != nil {
		return nil
	}
	trained, err := look.model()
	if err != nil {
		return nil
	}
	r.rebuilt(look.memory, "the suffix index of the examples added since training")
	return trained
}

// runs writes ids as in "3-7, 12".
func runs(ids *roaring.Bitmap) string {
	var parts []string
	for list := ids.ToArray(); len(list) > 0; {
		n := 1
		for n < len(list) && list[n] == list[n-1]+1 {
			n++
		}
		part := fmt.Sprint(list[0])
		if n > 1 {
			part += fmt.Sprint("-", list[n-1])
		}
		parts, list = append(parts, part), list[n:]
	}
	return strings.Join(parts, ", ")
}
