package stored

import (
	"errors"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent/internal/flat"
	"github.com/precedent-mt/precedent/internal/thesaurus"
	"github.com/precedent-mt/precedent/store"
)

func TestADamagedThesaurusHasARemedy(t *testing.T) {
	s, err := store.Open(t.TempDir(), store.Options{Create: true})
	if err != nil {
		t.Fatal(err)
	}
	defer s.Close()
	err = s.Update(t.Context(), func(tx *store.Tx) error {
		memory, err := tx.CreateMemory("de", "en", false)
		if err != nil {
			return err
		}
		if err := tx.PutBlob(memory.ID, thesaurus.BlobName("de", "words"), []byte("cut")); err != nil {
			return err
		}
		_, err = Open(tx.View, "de-AT")
		return err
	})
	if !errors.Is(err, flat.ErrDamaged) || !strings.Contains(err.Error(), "dictionary import") {
		t.Errorf("got %v", err)
	}
}
