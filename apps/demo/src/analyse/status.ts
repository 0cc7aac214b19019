import { printable } from "@selinf/core";
import { byId } from "../dom.js";

/** Work that ends sooner than this shows no bar, so the page does not flicker. */
const QUIET_MS = 250;

/** "asking" waits for an answer from the user. */
type Ending = "done" | "asking" | "failed" | "cancelled";

let timer: ReturnType<typeof setTimeout> | undefined;

function show(message: string, state: "working" | Ending): void {
  byId("status").textContent = printable(message);
  byId("status").className = state === "failed" ? "error" : "";
  byId("progress").hidden = byId("cancel").hidden = state !== "working";
  byId("retry").hidden = state !== "cancelled";
}

export function showWorking(): void {
  byId("analyse").dataset.state = "working";
  byId("progress").removeAttribute("value");
  timer ??= setTimeout((): void => {
    show("Working…", "working");
    byId("result").classList.add("stale");
  }, QUIET_MS);
}

export function showProgress(fraction: number): void {
  byId<HTMLProgressElement>("progress").value = fraction;
}

export function showEnded(state: Ending, message: string = ""): void {
  clearTimeout(timer);
  timer = undefined;
  byId("analyse").dataset.state = state;
  byId("result").classList.remove("stale");
  show(message, state);
}
