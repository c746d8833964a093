/** What the extension and the preview's page say to each other. */

import type { Place, Preview } from "./protocol";

/** `warning` stands over a picture that no longer matches the text. */
export type View = { preview: Preview; warning?: string };

export type ToPage = { kind: "show"; view: View; pinned: boolean } | { kind: "word"; word: string };

export type FromPage =
  | { kind: "ready" }
  | { kind: "word"; word: string }
  | { kind: "reveal"; place: Place }
  | { kind: "pin" }
  | { kind: "export" };

const NOTHING: Preview = {
  title: "",
  message: "Put the cursor in an automaton, a regex or a grammar to see it here.",
};

/** What to show after an answer. `shown` is the view of the same document before it. */
export function nextView(shown: View | undefined, answer: Preview | null): View {
  if (!answer?.stale) {
    return { preview: answer ?? NOTHING };
  }
  const isOtherDefinition = answer.name && answer.name !== shown?.preview.name;
  if (shown?.preview.svg && !isOtherDefinition) {
    return { preview: shown.preview, warning: `Showing the last good picture. ${answer.message}` };
  }
  return answer.svg ? { preview: answer, warning: answer.message ?? undefined } : { preview: answer };
}

/** Whether the cursor has gone on to another language, for which the typed word was not meant. */
export function changesSubject(shown: View | undefined, answer: Preview | null): boolean {
  return Boolean(
    shown?.preview.title && answer?.title && !answer.stale && answer.title !== shown.preview.title,
  );
}
