// Importer is a program of another module, which translates with the library.
package main

import (
	"context"
	"fmt"
	"log"

	"github.com/precedent-mt/precedent"
)

func main() {
	if err := translate(context.Background(), "Wo ist das Hotel?"); err != nil {
		log.Fatal(err)
	}
}

func translate(ctx context.Context, text string) error {
	store, err := precedent.OpenSample(ctx, precedent.Options{})
	if err != nil {
		return err
	}
	defer store.Close()
	memory, err := store.Memory("de", "en")
	if err != nil {
		return err
	}
	translation, err := memory.Translate(ctx, text, precedent.TranslateOptions{})
	if err != nil {
		return err
	}
	fmt.Println(translation.Text)
	return nil
}
