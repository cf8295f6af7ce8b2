package page_test

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/go-rod/rod"
	"github.com/go-rod/rod/lib/input"
	"github.com/go-rod/rod/lib/proto"
	"github.com/go-rod/rod/lib/utils"
)

// patience is how long one step may take. Only a failing test waits that long.
const patience = 45 * time.Second

// A tab is the page in the browser, with the acts of a user as its methods.
type tab struct {
	t       *testing.T
	browser *rod.Browser
	page    *rod.Page
	close   func()

	mutex      sync.Mutex
	complaints []string
	refusals   []int
}

// openTab opens a blank tab. The test fails if its console gets an error or a warning,
// which is also where the browser reports a breach of the Content-Security-Policy.
func openTab(t *testing.T, browser *rod.Browser) *tab {
	page, err := browser.Page(proto.TargetCreateTarget{})
	check(t, err)
	b := &tab{t: t, browser: browser, page: page}
	ctx, stop := context.WithCancel(context.Background())
	listen := page.Context(ctx).EachEvent(
		func(e *proto.RuntimeExceptionThrown) {
			b.complain(e.ExceptionDetails.Text + " " + e.ExceptionDetails.Exception.Description)
		},
		func(e *proto.RuntimeConsoleAPICalled) { b.complain("a call of console." + string(e.Type)) },
		func(e *proto.LogEntryAdded) {
			if e.Entry.Level == proto.LogLogEntryLevelError || e.Entry.Level == proto.LogLogEntryLevelWarning {
				b.complain(e.Entry.Text + " " + e.Entry.URL)
			}
		},
	)
	var listening sync.WaitGroup
	listening.Go(listen)
	b.close = sync.OnceFunc(func() {
		_ = page.Timeout(patience).Close()
		stop()
		listening.Wait()
		for _, complaint := range b.complaints {
			t.Errorf("the console says: %s", complaint)
		}
	})
	t.Cleanup(b.close)
	check(t, proto.EmulationSetFocusEmulationEnabled{Enabled: true}.Call(page))
	b.resize(1280, 800)
	return b
}

func (b *tab) complain(message string) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	if !slices.ContainsFunc(b.refusals, func(status int) bool { return strings.Contains(message, fmt.Sprint("a status of ", status)) }) {
		b.complaints = append(b.complaints, message)
	}
}

// expectRefusal allows the console line that the browser itself writes for an HTTP status.
func (b *tab) expectRefusal(status int) {
	b.mutex.Lock()
	defer b.mutex.Unlock()
	b.refusals = append(b.refusals, status)
}

func (b *tab) resize(width, height int) {
	check(b.t, b.page.SetViewport(&proto.EmulationSetDeviceMetricsOverride{Width: width, Height: height, DeviceScaleFactor: 1}))
}

func (b *tab) prefer(scheme string) {
	features := []*proto.EmulationMediaFeature{{Name: "prefers-color-scheme", Value: scheme}}
	check(b.t, proto.EmulationSetEmulatedMedia{Features: features}.Call(b.page))
}

func (b *tab) visit(address string) {
	b.t.Helper()
	check(b.t, b.page.Timeout(patience).Navigate(address))
	b.see(".view", "")
}

// until waits for a JavaScript function to return true.
func (b *tab) until(condition string, arguments ...any) {
	b.t.Helper()
	if err := b.page.Timeout(patience).Sleeper(polling).Wait(rod.Eval(condition, arguments...)); err != nil {
		shown, _ := b.page.Timeout(patience).Eval(`() => document.body.innerText`)
		b.t.Fatalf("waiting for %s with %q: %v\nThe page says: %v", condition, arguments, err, shown)
	}
}

// polling is steadier than the library's own back-off, which soon waits a second.
func polling() utils.Sleeper {
	return utils.BackoffSleeper(10*time.Millisecond, 100*time.Millisecond, nil)
}

// see waits for a visible element whose text contains the given one.
func (b *tab) see(selector, text string) {
	b.t.Helper()
	b.until(`(s, text) => [...document.querySelectorAll(s)].some(e => e.checkVisibility() && e.textContent.includes(text))`, selector, text)
}

// seeAll waits until the visible elements have just the given texts, which may be none.
func (b *tab) seeAll(selector string, texts ...string) {
	b.t.Helper()
	b.until(`(s, texts) => JSON.stringify([...document.querySelectorAll(s)].filter(e => e.checkVisibility()).map(e => e.textContent))
		=== JSON.stringify(texts ?? [])`, selector, texts)
}

func (b *tab) focusIsOn(selector string) {
	b.t.Helper()
	b.until(`s => document.activeElement.matches(s)`, selector)
}

func (b *tab) element(selector string) *rod.Element {
	b.t.Helper()
	b.see(selector, "")
	element, err := b.page.Timeout(patience).Element(selector)
	check(b.t, err)
	return element
}

// point moves the mouse to the start of an element, which is inside it even if it wraps.
func (b *tab) point(selector string) {
	b.t.Helper()
	b.see(selector, "")
	at, err := b.page.Timeout(patience).Eval(`s => {
		const element = document.querySelector(s);
		element.scrollIntoView({block: "nearest"});
		const {x, y, height} = element.getClientRects()[0];
		return [x + 3, y + height / 2];
	}`, selector)
	check(b.t, err)
	check(b.t, b.page.Mouse.MoveTo(proto.Point{X: at.Value.Arr()[0].Num(), Y: at.Value.Arr()[1].Num()}))
}

// use works a button or a link by keyboard. That shows that it can be done, and unlike a
// click it cannot miss when a late reply moves the layout.
func (b *tab) use(selector string) {
	b.t.Helper()
	check(b.t, b.element(selector).Focus())
	b.focusIsOn(selector)
	b.press(input.Enter)
}

// write replaces the text of a field.
func (b *tab) write(selector, text string) {
	b.t.Helper()
	check(b.t, b.element(selector).SelectAllText())
	b.typeText(text)
}

func (b *tab) typeText(text string) { check(b.t, b.page.InsertText(text)) }

// press holds down the keys together, and lets them go.
func (b *tab) press(keys ...input.Key) { check(b.t, b.page.KeyActions().Press(keys...).Do()) }

// file writes a file for the user to choose or drop.
func (b *tab) file(name, content string) []string {
	path := filepath.Join(b.t.TempDir(), name)
	check(b.t, os.WriteFile(path, []byte(content), 0o600))
	return []string{path}
}

func (b *tab) choose(selector, name, content string) {
	b.t.Helper()
	check(b.t, b.element(selector).SetFiles(b.file(name, content)))
}

func (b *tab) drop(selector, name, content string) {
	b.t.Helper()
	b.point(selector)
	at, data := b.page.Mouse.Position(), &proto.InputDragData{Items: []*proto.InputDragDataItem{}, Files: b.file(name, content), DragOperationsMask: 1}
	for _, step := range []proto.InputDispatchDragEventType{"dragEnter", "dragOver", "drop"} {
		check(b.t, proto.InputDispatchDragEvent{Type: step, X: at.X, Y: at.Y, Data: data}.Call(b.page))
	}
}

// download does something, and returns the name and content of the file that it saves.
func (b *tab) download(act func()) (name, content string) {
	b.t.Helper()
	folder := b.t.TempDir()
	wait := b.browser.Timeout(patience).WaitDownload(folder)
	act()
	saved := wait()
	if saved == nil {
		b.t.Fatal("nothing was downloaded")
	}
	data, err := os.ReadFile(filepath.Join(folder, saved.GUID))
	check(b.t, err)
	return saved.SuggestedFilename, string(data)
}

// photograph saves a screenshot, if the flag -screenshots names a folder for it.
func (b *tab) photograph(name string) {
	if *screenshots == "" {
		return
	}
	picture, err := b.page.Timeout(patience).Screenshot(true, nil)
	check(b.t, err)
	check(b.t, os.WriteFile(filepath.Join(*screenshots, name+".png"), picture, 0o600))
}
