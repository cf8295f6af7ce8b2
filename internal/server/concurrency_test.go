package server

import (
	"context"
	"fmt"
	"net"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/precedent-mt/precedent"
	"github.com/precedent-mt/precedent/internal/sample"
	"github.com/precedent-mt/precedent/internal/testenv"
)

func TestTranslatingAddingAndRetrainingAtOnce(t *testing.T) {
	store, _ := openMissingStore(t)
	r := newRig(t, store, Options{})
	var table strings.Builder
	for source, target := range sample.Pairs() {
		if table.Len() < 8<<10 {
			fmt.Fprintf(&table, "%s\t%s\n", source, target)
		}
	}
	r.expect(200, "", "POST /v1/import?from=de&to=en", table.String())
	retrain := func() {
		r.expect(202, "", "POST /v1/train?tune=false", "")
		if last := r.awaitTraining(); !strings.Contains(last.body, `"state":"done"`) {
			t.Errorf("the training ended as %s", last.body)
		}
	}
	retrain()

	ctx, stop := context.WithCancel(t.Context())
	var clients sync.WaitGroup
	defer clients.Wait()
	defer stop()
	var acknowledged [2][]string
	for client := range acknowledged {
		clients.Go(func() {
			for i := 0; i < 3 || ctx.Err() == nil; i++ {
				word := fmt.Sprintf("Wort%dx%d", client, i)
				r.expect(201, "", "POST /v1/examples", fmt.Sprintf(`{"source": "Wo ist %s?", "target": "Where is %[1]s?"}`, word))
				acknowledged[client] = append(acknowledged[client], word)
				r.expect(200, `"confidence":1,`, "POST /v1/translate", fmt.Sprintf(`{"text": "Wo ist %s?"}`, word))
			}
		})
		clients.Go(func() {
			for ctx.Err() == nil {
				r.expect(200, `"marks"`, "POST /v1/translate", `{"texts": ["Guten Abend, wie geht es dir?", "Ich bin sehr müde."]}`)
			}
		})
	}
	for range 3 {
		retrain()
	}
	stop()
	clients.Wait()
	// A word that is not unknown has reached the model, and not only the store.
	for _, word := range append(acknowledged[0], acknowledged[1]...) {
		r.expect(200, `"score":100`, "POST /v1/lookup", fmt.Sprintf(`{"text": "Wo ist %s?"}`, word))
		r.expect(200, `"unknown":[]`, "POST /v1/translate", fmt.Sprintf(`{"text": "%s", "engines": ["phrase"]}`, word))
	}
}

func TestOneTrainingAtATime(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{})
	r.trainer.start(workStatus{State: "running"}, func(ctx context.Context) workStatus {
		<-ctx.Done()
		return workStatus{State: "cancelled"}
	})
	r.expect(409, `"training"`, "POST /v1/train", "")
	r.expect(200, `"cancelled"`, "DELETE /v1/train", "")
	r.expect(202, `"running"`, "POST /v1/train", "")
}

func TestProgressEndsWithItsOwnRequest(t *testing.T) {
	store, _ := openMissingStore(t)
	r := newRig(t, store, Options{})
	reportFirst, endFirst := r.jobs.begin("upload")
	reportRetry, endRetry := r.jobs.begin("upload")
	reportRetry("reading", 1, 2)
	reportFirst("indexing", 0, 0)
	endFirst()
	r.expect(200, `"reading"`, "GET /v1/progress/upload", "")
	endRetry()
	r.expect(200, `"idle"`, "GET /v1/progress/upload", "")
}

// Scores are compared too, so context would show even where it changes no word.
func TestContextStaysInItsRequest(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{})
	last := func(texts string) string {
		body := r.expect(200, "", "POST /v1/translate", `{"nbest": 3, "engines": ["fragment"], "texts": [`+texts+`]}`).body
		return body[strings.LastIndex(body, `"input"`):]
	}
	const first, second = `"Wo ist der Bahnhof?"`, `"Wo ist die Apotheke am Bahnhof?"`
	alone := last(second)
	if last(first+","+second) == alone {
		t.Error("a text does not bear on the next in its request")
	}
	if last(first); last(second) != alone {
		t.Error("a text bears on another request")
	}
}

func TestIdleServerLetsGoOfAReplacedCheckpoint(t *testing.T) {
	writer, dir := openMissingStore(t)
	memory, _ := writer.Memory("de", "en")
	checkpoints := func() []string {
		found, _ := filepath.Glob(filepath.Join(dir, "checkpoint-*"))
		return found
	}
	importMany := func(word string) {
		var table strings.Builder
		for i := range 3000 { // too many for the store's log
			fmt.Fprintf(&table, "%s %d\tword %d\n", word, i, i)
		}
		if _, err := memory.Import(t.Context(), []precedent.File{{Path: "a.tsv", Reader: strings.NewReader(table.String())}}, precedent.ImportOptions{}); err != nil {
			t.Fatal(err)
		}
	}
	importMany("erst")
	store, err := precedent.Open(dir, precedent.Options{})
	if err != nil {
		t.Fatal(err)
	}
	defer store.Close()
	s := New(store, Options{})
	s.countExamples()
	if importMany("dann"); len(checkpoints()) != 2 {
		t.Fatalf("the server should still hold the first of %v", checkpoints())
	}

	listener, err := new(net.ListenConfig).Listen(t.Context(), "tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	ctx, stop := context.WithCancel(t.Context())
	var serving sync.WaitGroup
	defer serving.Wait()
	defer stop()
	s.refresh = time.Millisecond
	serving.Go(func() { _ = s.Serve(ctx, listener) })
	testenv.Eventually(t, "the old checkpoint to go", func() bool { return len(checkpoints()) == 1 })
}
