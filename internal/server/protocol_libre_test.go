package server

import (
	"encoding/json"
	"slices"
	"strings"
	"testing"
)

// libreAsker returns a function that sends JSON fields, by default from German to English.
func libreAsker(r *rig) func(status int, want, fields string) answer {
	return func(status int, want, fields string) answer {
		r.t.Helper()
		return r.expect(status, want, "POST /translate", `{"source":"de","target":"en",`+fields+`}`)
	}
}

func TestLibreBodies(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{})
	ask := libreAsker(r)
	const one = `{"translatedText":"Where is the hotel?"}`
	ask(200, one, `"q":"Wo ist das Hotel?","unheard_of":1`)
	ask(200, `{"translatedText":["Where is the hotel?"," ","The hotel is new."]}`, `"q":["Wo ist das Hotel?"," ","Das Hotel ist neu."]`)
	ask(200, `{"translatedText":[]}`, `"q":[]`)
	ask(200, `"Where is the hotel?\n\nThe hotel is new.\n"`, `"q":"Wo ist das Hotel?\n\nDas Hotel ist neu.\n"`)
	r.expect(200, one, "POST /translate", "q=Wo+ist+das+Hotel%3F&source=de&target=en", formType)
	r.expect(200, one, "POST /translate?q=Wo+ist+das+Hotel%3F&source=de&target=en", "", formType)
	r.expect(200, one, "POST /translate?source=de&target=en",
		"--b\r\nContent-Disposition: form-data; name=q\r\n\r\nWo ist das Hotel?\r\n--b--", "Content-Type: multipart/form-data; boundary=b")
}

func TestLibreRefusals(t *testing.T) {
	ask := libreAsker(newRig(t, openSampleStore(t), Options{}))
	ask(400, "q is missing", `"q":null`)
	ask(400, "must be a JSON object", `"q":7`)
	ask(400, "UTF-8", "\"q\":\"\xff\"")
	ask(400, "format must be", `"q":"a","format":"pdf"`)
	ask(400, "alternatives must", `"q":"a","alternatives":-1`)
	ask(400, "source and target", `"q":"a","target":""`)
	ask(400, "the store has de to en", `"q":"a","target":"fr"`)
	ask(400, "no memory translates into", `"q":"a","source":"auto","target":"fr"`)
	ask(413, `{"error":`, `"q":[`+strings.Repeat(`"a",`, maxTexts)+`"a"]`)
}

func TestLibreAuto(t *testing.T) {
	ask := libreAsker(newRig(t, openSampleStore(t), Options{}))
	ask(200, `{"detectedLanguage":{"confidence":100,"language":"de"},"translatedText":"Where is the hotel?"}`, `"q":"Wo ist das Hotel?","source":"auto"`)
	ask(200, `"detectedLanguage":[{"confidence":0,"language":"de"}]`, `"q":["Where is the station?"],"source":"auto"`)
}

func TestLibreHTML(t *testing.T) {
	ask := libreAsker(newRig(t, openSampleStore(t), Options{}))
	got := decodeAnswer[struct{ TranslatedText string }](t, ask(200, "", `"format":"html","q":"<meta charset=latin1><p id=a>Das <b>Hotel</b> ist sehr schön.</p><code>Zimmer</code>"`))
	if want := "<meta charset=latin1><p id=a>The <b>hotel</b> is very beautiful.</p><code>Zimmer</code>"; got.TranslatedText != want {
		t.Errorf("got %s", got.TranslatedText)
	}
	ask(200, `{"translatedText":""}`, `"format":"html","q":""`)
}

func TestLibreAlternatives(t *testing.T) {
	ask := libreAsker(newRig(t, openSampleStore(t), Options{}))
	got := decodeAnswer[struct {
		TranslatedText string
		Alternatives   []string
	}](t, ask(200, "", `"q":"Wir suchen ein ruhiges Zimmer neben dem Park.","alternatives":"2"`))
	if len(got.Alternatives) != 2 || slices.Contains(got.Alternatives, got.TranslatedText) {
		t.Errorf("got %+v", got)
	}
}

func TestLibrePlaceholders(t *testing.T) {
	ask := libreAsker(newRig(t, openSampleStore(t), Options{}))
	for _, text := range []string{
		"Ich möchte ein Zimmer für [X26X] Nächte.", "[X0X]Das Hotel[X12X] ist [X21X][X24X]neu.", "Zimmer[X6X]", "[X0X]", "[X0X]-Zimmer ([X11X]/[X14X])",
	} {
		quoted, _ := json.Marshal(text)
		got := ask(200, "", `"q":`+string(quoted)).body
		for _, rest := range strings.Split(text, "[")[1:] {
			if number, _, _ := strings.Cut(rest, "]"); strings.Count(got, "["+number+"]") != 1 {
				t.Errorf("%s gave %s", text, got)
			}
		}
	}
}

func TestDetectFollowsTheStore(t *testing.T) {
	newRig(t, storeOf(t), Options{}).expect(400, "no examples", "POST /detect", `{"q":"Hotel"}`)
	r := newRig(t, openSampleStore(t), Options{})
	r.expect(200, `[{"confidence":100,"language":"de"}]`, "POST /detect", `{"q":"Die Katze schläft auf dem Dach."}`)
	r.expect(200, `[{"confidence":100,"language":"en"}]`, "POST /detect", `{"q":"The cat sleeps on the roof."}`)
	r.expect(200, `[{"confidence":50,"language":"de"},{"confidence":50,"language":"en"}]`, "POST /detect", `{"q":"12 %s <b>"}`)
	r.expect(200, "", "PUT /tmserver/ru/en/unit/", `{"source":"Где находится гостиница?","target":"Where is the hotel?"}`)
	r.expect(200, `[{"confidence":100,"language":"ru"}]`, "POST /detect", `{"q":"Кошка спит."}`)
}
