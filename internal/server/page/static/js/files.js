// Whole files and long work: importing, translating a document, training and exporting.

import * as api from "./api.js";
import { box, find, make, onSubmit } from "./dom.js";
import { acceptFiles, download, watchDrags } from "./drop.js";
import { count } from "./language.js";
import { couldNot, inWords, wasAborted } from "./notices.js";
import { refresh, store } from "./store.js";
import { Task } from "./task.js";

/** @import { Skipped, Watch } from "./types.js" */

const importing = new Task(box("import-state"), "import");
const translating = new Task(box("document-state"), "translate the document");
const training = new Task(box("train-state"), "train");
const exporting = new Task(box("export-state"), "export");

/** Picks up a training that was started elsewhere, or before the page was loaded. */
export async function show() {
  const status = await api.training().catch(couldNot("ask about training"));
  if (status?.state === "running" && !training.running) training.run(followTraining);
}

/** @param {Skipped} reasons */
function skipped(reasons) {
  const list = Object.entries(reasons ?? {}).map(([reason, n]) => `${n.toLocaleString("en")} (${reason})`);
  return list.length > 0 && ` Skipped: ${list.join(", ")}.`;
}

/**
 * @param {File[]} files
 * @param {Watch} watch
 */
async function importFiles(files, watch) {
  const direction = { from: find("import-from", HTMLInputElement).value.trim(), to: find("import-to", HTMLInputElement).value.trim() };
  const lines = [];
  for (const file of files) {
    try {
      const report = await api.importFile(direction, file, watch);
      const known = report.duplicates > 0 && ` The memory had ${count(report.duplicates, "other")} already.`;
      lines.push(make("p", {}, `Added ${count(report.added, "example")} from `, make("bdi", {}, file.name), ".", known, skipped(report.skipped)));
    } catch (error) {
      if (wasAborted(error)) {
        lines.push(make("p", {}, "Stopped."));
        break;
      }
      const remedy = error instanceof Error && error.cause === "direction" && " Fill in From and To with tags such as en and pt-BR.";
      lines.push(make("p", { class: "failure" }, "Could not import ", make("bdi", {}, file.name), `: ${inWords(error)}`, remedy));
    }
  }
  await refresh();
  return lines;
}

/**
 * @param {File[]} files
 * @param {Watch} watch
 */
async function translateFiles(files, watch) {
  const { memory } = store;
  const lines = [];
  for (const file of files) {
    const { content, report } = await api.translateDocument(memory, file, watch);
    const shares = Object.entries({
      "from the memory": report.in_context + report.exact,
      "by machine, to be reviewed": report.machine,
      "with no translation": report.untranslated,
      "left as they were": report.left_alone,
    }).flatMap(([what, n]) => (n > 0 ? `${n.toLocaleString("en")} ${what}` : []));
    const link = download(content, file.name.replace(/(\.[^.]+)?$/, `.${memory.to}$1`));
    lines.push(make("p", {}, link, ` has ${count(report.segments, "segment")}${shares.length > 0 ? ": " : ""}${shares.join("; ")}.`));
  }
  return lines;
}

/** @param {Watch} watch */
async function train(watch) {
  await api.startTraining(store.memory, find("tune", HTMLInputElement).checked);
  return followTraining(watch);
}

/** @param {Watch} watch */
async function followTraining(watch) {
  const report = await api.followTraining(watch);
  await refresh();
  return [`Trained on ${count(report.pairs, "example")}.`, skipped(report.skipped), " ", make("a", { href: "#translate" }, "Translate a sentence")];
}

/** @param {Watch} watch */
async function exportMemory(watch) {
  const { from, to } = store.memory;
  const format = find("export-format", HTMLSelectElement).value;
  const content = await api.exportMemory(store.memory, format, watch);
  return ["Exported as ", download(content, `memory.${from}-${to}.${format.startsWith("xliff") ? "xlf" : format}`), "."];
}

acceptFiles(box("import-task"), find("import-file", HTMLInputElement), (files) => importing.run((watch) => importFiles(files, watch)));
acceptFiles(box("document-task"), find("document-file", HTMLInputElement), (files) => translating.run((watch) => translateFiles(files, watch)));
// An XLIFF or PO file can be a memory or a document, so the user has to see both zones.
watchDrags(() => (location.hash = "files"));
for (const id of ["train", "train-now"]) box(id).addEventListener("click", () => training.run(train));
onSubmit(find("export-form", HTMLFormElement), () => exporting.run(exportMemory));
