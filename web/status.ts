import { DiscreteFdrError } from "../src/core/errors.js";
import { byId } from "./dom.js";
import { fieldsIn, labelled } from "./setup/labels.js";
import { Cancelled } from "./worker/client.js";

type State = "idle" | "working" | "done" | "cancelled" | "failed";

export function showStatus(state: State, text: string): void {
  const status = byId("status");
  status.dataset.state = state;
  if (status.textContent !== text) status.textContent = text;
  byId("progress").hidden = byId("cancel").hidden = state !== "working";
  byId("error").hidden = state !== "failed";
  for (const field of document.querySelectorAll("[aria-invalid]")) field.ariaInvalid = null;
}

export function showProgress(stage: string, fraction?: number): void {
  showStatus("working", `${stage}…`);
  if (fraction === undefined) byId("progress").removeAttribute("value");
  else byId<HTMLProgressElement>("progress").value = fraction;
}

/** A message about options names them as the forms do, and opens and marks their fields. */
export function showFailure(error: Error): void {
  if (error instanceof Cancelled) return;
  const parts = error instanceof DiscreteFdrError ? error.parts : [error.message];
  byId("error").textContent = labelled(parts);
  showStatus("failed", "Stopped by an error.");
  for (const field of fieldsIn(parts).flatMap((name) => document.getElementById(`field-${name}`) ?? [])) {
    field.ariaInvalid = "true";
    field.closest("details")?.setAttribute("open", "");
  }
  byId("error").scrollIntoView({ block: "nearest" });
}
