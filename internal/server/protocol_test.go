package server

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/precedent-mt/precedent"
)

const (
	toolKey     = "all+of+it+0123456789"
	toolReadKey = "reading-0123456789"
	formType    = "Content-Type: application/x-www-form-urlencoded"
)

// storeOf returns an untrained store of rows such as "en|de|File|Datei".
func storeOf(t *testing.T, rows ...string) *precedent.Store {
	t.Helper()
	store, _ := openMissingStore(t)
	for _, row := range rows {
		fields := strings.Split(row, "|")
		memory, err := store.Memory(fields[0], fields[1])
		if err == nil {
			_, err = memory.Add(t.Context(), precedent.Example{Source: fields[2], Target: fields[3]})
		}
		if err != nil {
			t.Fatal(err)
		}
	}
	return store
}

func TestWeblateAcceptsTheSettingsOfAnyStore(t *testing.T) {
	for name, store := range map[string]*precedent.Store{
		"empty":        storeOf(t),
		"another pair": storeOf(t, "fr|es|oui|sí"),
		"untrained":    storeOf(t, "en|de|yes|ja"),
		"two variants": storeOf(t, "en|de-AT|January|Jänner", "en|de-CH|bicycle|Velo"),
	} {
		t.Run(name, func(t *testing.T) {
			r := newRig(t, store, Options{})
			r.expect(200, "[", "GET /languages", "")
			r.expect(200, `{"translatedText":["test"]}`, "POST /translate", `{"api_key":"","q":["test"],"source":"en","target":"de"}`)
			r.expect(400, `{"error":`, "POST /translate", `{"q":["another test"],"source":"en","target":"it"}`)
			r.expect(200, `"sourceLanguages":[`, "GET /tmserver/languages/", "")
			r.expect(200, "[]", "GET /tmserver/en/de/unit/test", "")
			listed := decodeAnswer[struct{ ResponseData []apertiumPair }](t, r.call("GET /listPairs", ""))
			for _, pair := range listed.ResponseData {
				r.expect(200, `"translatedText":"test"`, "GET /translate?q=test&markUnknown=no&langpair="+pair.Source+"%7C"+pair.Target, "")
			}
		})
	}
}

func TestEachProtocolSpellsLanguagesItsOwnWay(t *testing.T) {
	r := newRig(t, storeOf(t, "en-US|pt-BR|bus|ônibus", "en-US|pt-PT|bus|autocarro", "en-US|zh-TW|bus|公車", "en-US|sr-Latn|bus|autobus"), Options{})
	r.expect(200, `{"sourceLanguages":["en","en_us"],"targetLanguages":["pt_br","pt_pt","sr","sr_latn","zh","zh_hant","zh_tw"]}`, "GET /tmserver/languages", "")
	r.expect(200, `[{"code":"en","name":"English","targets":["pt-BR","pt-PT","sr","sr-Latn","zh","zh-Hant","zh-TW"]},`, "GET /languages", "")
	r.expect(200, `{"code":"pt-BR","name":"Brazilian Portuguese","targets":[]}`, "POST /languages", "")
	r.expect(200, `[{"sourceLanguage":"en_US","targetLanguage":"pt_BR"},{"sourceLanguage":"eng_US","targetLanguage":"por_BR"},`, "GET /listPairs", "")
	for pair, want := range map[string]string{
		"en/pt_br": "ônibus", "eng/por_PT": "autocarro", "EN_us/pb": "ônibus", "en/zh_hant": "公車", "en/zt": "公車", "eng/zho": "公車",
		"en/sr@latin": "autobus", "en/zh_hans": "[]", "en/pt_ao": "[]",
	} {
		r.expect(200, want, "GET /tmserver/"+pair+"/unit/bus", "")
	}
	r.expect(400, "en-US to pt-BR, en-US to pt-PT", "GET /tmserver/en/pt/unit/bus", "")
}

func TestEachClientShowsItsKeyInItsOwnWay(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{Key: toolKey, ReadKey: toolReadKey})
	const libre, apertium = `{"q":"Hotel","source":"de","target":"en",`, "GET /translate?q=Hotel&markUnknown=no&langpair=de|en&key="
	r.expect(200, `"code":"de"`, "GET /languages", "")
	r.expect(200, "translatedText", "POST /translate", libre+`"api_key":"`+toolReadKey+`"}`)
	r.expect(200, "translatedText", "POST /translate", libre+`"apiKey":"`+toolKey+`"}`)
	r.expect(200, "confidence", "POST /detect", "q=Hotel&api_key="+url.QueryEscape(toolKey), formType)
	r.expect(403, `{"error":"the API key is missing or wrong"}`, "POST /translate", libre+`"api_key":"wrong"}`)
	r.expect(403, `{"error":`, "POST /detect", `{"q":"Hotel"}`)
	r.expect(200, "translatedText", apertium+toolKey, "")
	r.expect(200, `{"responseData":null,"responseDetails":"the API key is missing or wrong","responseStatus":401}`, apertium+"null", "")
	r.expect(200, `"responseStatus":401`, "GET /listPairs", "")
	r.expect(401, `{"error":`, "GET /tmserver/de/en/unit/Hotel", "")
	r.url = strings.Replace(r.url, "//", "//weblate:"+toolReadKey+"@", 1)
	r.expect(200, "deu", "GET /listPairs", "")
	r.expect(200, "translatedText", apertium, "")
	r.expect(200, "quality", "GET /tmserver/de/en/unit/Wo%20ist%20das%20Hotel%3F", "")
	for _, method := range []string{"PUT", "POST"} {
		r.expect(403, "cannot change", method+" /tmserver/de/en/unit/ja", `{"source":"ja","target":"no"}`)
	}
	if logs := r.logs.String(); strings.Contains(logs, "0123456789") || strings.Contains(logs, "Hotel") {
		t.Errorf("the log has a key or a text:\n%s", logs)
	}
}

func TestBusyServerDoesNotMakeWeblatePause(t *testing.T) {
	r := newRig(t, storeOf(t), Options{})
	for _, kind := range []work{quick, translating} {
		for r.lanes[kind].admit() == nil {
			continue
		}
	}
	r.expect(statusOverloaded, `{"error":`, "POST /translate", `{}`)
	r.expect(statusOverloaded, `{"error":`, "GET /tmserver/en/de/unit/x", "")
	r.expect(200, `"responseStatus":529`, "GET /translate", "")
}

func TestApertium(t *testing.T) {
	r := newRig(t, openSampleStore(t), Options{})
	for query, want := range map[string]string{
		"q=Wo+ist+das+Hotel%3F&langpair=de|en&key=null":             `{"responseData":{"translatedText":"Where is the hotel?"},"responseDetails":null,"responseStatus":200}`,
		"q=Wo+ist+das+Hotel%3F&langpair=deu%7Ceng_US":               `"Where is the hotel?"`,
		"q=Wo+ist+das+Xylofon%3F&langpair=de|en&markUnknown=yes":    `"Where is the *Xylofon?"`,
		"q=Wo+ist+das+Xylofon%3F&langpair=de|en&markUnknown=no":     `"Where is the Xylofon?"`,
		"q=Wo+ist+das+%5BX11X%5D%3F&langpair=de|en&markUnknown=yes": ` [X11X]?"`,
		"q=&langpair=de|en":      `"translatedText":""`,
		"q=Hotel&langpair=de":    `"responseStatus":400`,
		"langpair=de|en":         `"responseStatus":400`,
		"q=%FF&langpair=de|en":   `"responseStatus":400`,
		"q=Hotel&langpair=de|fr": `the store has de to en","responseStatus":404`,
	} {
		r.expect(200, want, "GET /translate?"+query, "")
	}
}

func FuzzLibreRequest(f *testing.F) {
	f.Add("application/json", `{"q":["a",null],"alternatives":"2"}`)
	f.Add("", `{"q":null}`)
	f.Add("application/x-www-form-urlencoded", "q=a&q=%FF")
	f.Add("multipart/form-data; boundary=b", "--b\r\nContent-Disposition: form-data; name=q\r\n\r\na\r\n--b--")
	f.Fuzz(func(t *testing.T, kind, body string) {
		r := httptest.NewRequestWithContext(t.Context(), http.MethodPost, "/translate", nil)
		r.Header.Set("Content-Type", kind)
		r.Body = heldBody{data: []byte(body)}
		request, err := readLibre(r)
		if err != nil && explain(err).code == "internal" || err == nil && !request.Q.list && len(request.Q.texts) != 1 {
			t.Errorf("got %+v: %v", request, err)
		}
	})
}
