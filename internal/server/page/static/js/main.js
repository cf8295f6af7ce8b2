// Starting the page, and asking for a key when the server wants one.

import * as concordance from "./concordance.js";
import { box, find, onSubmit } from "./dom.js";
import * as examples from "./examples.js";
import * as files from "./files.js";
import { onKeyRefused, setKey } from "./http.js";
import { couldNot } from "./notices.js";
import { catchUp, load, onChange, store } from "./store.js";
import * as translate from "./translate.js";
import { defineViews, followAddress, isShown, show } from "./views.js";

const key = find("key", HTMLInputElement);

function askForKey() {
  for (const id of ["read-only", "untrained", "direction-box"]) box(id).hidden = true;
  show("key");
  key.select();
}

defineViews({ translate, concordance, examples, files });
onChange(followAddress);
addEventListener("hashchange", () => isShown("key") || followAddress());
addEventListener("focus", () => store.engines.length > 0 && !isShown("key") && catchUp());

onKeyRefused(askForKey);
box("change-key").addEventListener("click", askForKey);
onSubmit(find("key-form", HTMLFormElement), async () => {
  try {
    setKey(key.value.trim());
    await load();
    key.value = "";
    box("error").replaceChildren();
  } catch (error) {
    couldNot("open the memory")(error);
  }
});

load().catch((error) => isShown("key") || couldNot("open the memory")(error));
