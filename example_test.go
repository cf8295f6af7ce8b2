package precedent_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"github.com/precedent-mt/precedent"
)

func Example() {
	dir, err := os.MkdirTemp("", "precedent")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	store, _ := precedent.Open(dir, precedent.Options{Create: true})
	defer store.Close()
	memory, _ := store.Memory("de", "en")

	example := precedent.Example{Source: "Wo ist der Bahnhof?", Target: "Where is the station?"}
	if _, err := memory.Add(context.Background(), example); err != nil {
		fmt.Println(err)
	}
	matches, _ := memory.Lookup("Wo ist der Hafen?", precedent.LookupOptions{})
	for _, match := range matches {
		fmt.Printf("%d%% %s\n", match.Score, match.Target)
		fmt.Println(match.Edits[0].Op, match.Edits[0].Source, match.Edits[0].Query)
	}
	// Output:
	// 80% Where is the station?
	// substitute Bahnhof Hafen
}

func ExampleMemory_Import() {
	dir, err := os.MkdirTemp("", "precedent")
	if err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(dir)
	path := filepath.Join(dir, "menu.tsv")
	_ = os.WriteFile(path, []byte("Datei öffnen\tOpen file\nDatei öffnen\tOpen file\nHilfe\tHelp\n"), 0o600)
	store, _ := precedent.Open(filepath.Join(dir, "store"), precedent.Options{Create: true})
	defer store.Close()
	memory, _ := store.Memory("de", "en")

	ctx := context.Background()
	report, err := memory.Import(ctx, []precedent.File{{Path: path}}, precedent.ImportOptions{})
	fmt.Println(report.Added, "added,", report.Duplicates, "duplicate, error:", err)
	hits, _ := memory.Search(ctx, "file", precedent.SearchOptions{Side: "target"})
	for _, hit := range hits {
		fmt.Println(hit.Origin, hit.Source)
	}
	// Output:
	// 2 added, 1 duplicate, error: <nil>
	// menu.tsv Datei öffnen
}
