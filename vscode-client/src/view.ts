/** What the extension and the preview's page say to each other. */

import type { Preview } from "./protocol";

/** `warning` stands over a picture that no longer matches the text. */
export type View = { preview: Preview; warning?: string };

export type ToPage = { kind: "show"; view: View; pinned: boolean } | { kind: "word"; word: string };

export type FromPage =
  | { kind: "ready" }
  | { kind: "word"; word: string }
  | { kind: "reveal"; id: string }
  | { kind: "pin" }
  | { kind: "export" };

const NOTHING: Preview = {
  title: "",
  message: "Put the cursor in an automaton, a regex or a grammar to see it here.",
};

/** What to show after an answer. `shown` is the view of the same document before it. */
export function nextView(shown: View | undefined, answer: Preview | null): View {
  if (!answer?.stale || !shown?.preview.svg) {
    return { preview: answer ?? NOTHING };
  }
  return { preview: shown.preview, warning: answer.message ?? "The text has a syntax error." };
}
