/** The preview's page. It shows what the extension sends, and works nothing out about automata. */

import type { Counterexample, Finding, Place, Preview } from "../protocol";
import type { FromPage, ToPage, View } from "../view";
import { Canvas } from "./canvas";
import { button, byId, make, onClick, setText } from "./dom";
import { markRun, showRun } from "./run";
import { showStage } from "./stage";
import { Stepper } from "./stepper";

const extension = acquireVsCodeApi();
const send = (message: FromPage) => extension.postMessage(message);
const reveal = (place: Place | undefined) => place && send({ kind: "reveal", place });

const word = byId<HTMLInputElement>("word");
const canvas = new Canvas((id) => reveal(preview.sources?.find((source) => source.id === id)));
const frames = new Stepper("frame", 0, showMoment);
const stages = new Stepper("stage", 1, showMoment);
let preview: Preview = { title: "" };
let lastMessage = "";

function show(view: View, pinned: boolean): void {
  const isNewSubject = view.preview.title !== preview.title;
  preview = view.preview;
  const { title, run } = preview;

  byId("header").hidden = !title;
  setText("title", title);
  byId("facts").replaceChildren(...(preview.facts ?? []).map((fact) => make("li", "", fact)));
  byId("pin").hidden = !preview.name && !pinned;
  byId("pin").ariaPressed = String(pinned);
  setText("status", preview.status?.message);
  byId("status").className = preview.status?.verdict ?? "";
  setText("warning", view.warning);
  document.body.classList.toggle("stale", Boolean(view.warning));
  byId("findings").replaceChildren(...(preview.findings ?? []).map(findingRow));
  byId("footer").hidden = !title && !word.value;
  byId("counterexamples").replaceChildren(...(preview.counterexamples ?? []).map(counterexampleButton));
  setText("word-error", preview.wordError);

  const length = run?.frames.length ?? 0;
  // A tree is first seen whole, and a run from its start.
  frames.load(JSON.stringify([title, run?.symbols]), length, run?.grows ? length - 1 : 0);
  stages.load(JSON.stringify([title, preview.stages?.[0]?.title]), preview.stages?.length ?? 0, 0);
  byId("stages").classList.toggle("single", preview.stages?.length === 1);
  showMoment();
  if (isNewSubject) {
    canvas.fit();
  }
}

function showMoment(): void {
  const stage = preview.stages?.[stages.index];
  const stagePicture = preview.run ? undefined : stage?.svg;
  const picture = stagePicture ?? preview.svg ?? "";
  showStage(stage);
  showRun(preview.run, frames.index);
  setText("message", picture ? "" : preview.message);
  byId("scene").hidden = Boolean(stage) && !picture && !preview.message;
  byId("export").hidden = !preview.svg || Boolean(stagePicture);
  canvas.draw(picture);
  if (stagePicture) {
    return;
  }
  canvas.mark(
    (preview.sources ?? []).map((source) => source.id),
    "linked",
  );
  for (const { ids, severity } of preview.findings ?? []) {
    canvas.mark(ids, severity);
  }
  if (preview.run) {
    markRun(canvas, preview.run, frames.index);
  }
}

function findingRow(finding: Finding): HTMLElement {
  const content = [make("span", "severity", finding.severity), make("span", "", finding.message)];
  return make(
    "li",
    finding.severity,
    button("finding", () => reveal(finding), ...content),
  );
}

function counterexampleButton({ label, word: text }: Counterexample): HTMLElement {
  const run = () => {
    word.value = text;
    send({ kind: "word", word: text });
    byId("canvas").focus();
  };
  return button("counterexample", run, make("code", "", text), label);
}

const KEYS: Record<string, () => void> = {
  ArrowLeft: () => (preview.run ? frames : stages).step(-1),
  ArrowRight: () => (preview.run ? frames : stages).step(1),
  Home: () => (preview.run ? frames : stages).step(-Infinity),
  End: () => (preview.run ? frames : stages).step(Infinity),
  PageUp: () => stages.step(-1),
  PageDown: () => stages.step(1),
  "+": () => canvas.zoom(1),
  "=": () => canvas.zoom(1),
  "-": () => canvas.zoom(-1),
  "0": () => canvas.fit(),
};

function actionFor(event: KeyboardEvent): (() => void) | undefined {
  if (event.ctrlKey || event.metaKey || event.altKey || event.isComposing) {
    return undefined;
  }
  if (event.target === word) {
    return event.key === "Enter" ? () => frames.step(event.shiftKey ? -1 : 1) : undefined;
  }
  return KEYS[event.key];
}

document.addEventListener("keydown", (event) => {
  const action = actionFor(event);
  if (action) {
    event.preventDefault();
    action();
  }
});

window.addEventListener("message", ({ data }: MessageEvent<ToPage>) => {
  if (data.kind === "word") {
    word.value = data.word;
  } else if (data.kind === "show" && JSON.stringify(data) !== lastMessage) {
    // Most cursor moves change nothing, and rebuilding the page would swallow a click in progress.
    lastMessage = JSON.stringify(data);
    show(data.view, data.pinned);
  }
});

word.addEventListener("input", () => send({ kind: "word", word: word.value }));
onClick("frame-first", () => frames.step(-Infinity));
onClick("frame-last", () => frames.step(Infinity));
onClick("pin", () => send({ kind: "pin" }));
onClick("export", () => send({ kind: "export" }));
send({ kind: "ready" });
