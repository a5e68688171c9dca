import { accessSync, constants } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = {
  CHROMIUM: ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable"],
  FIREFOX: ["firefox-esr", "firefox"],
};

function isExecutable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** The program of a browser: on PATH under one of its names, or where the variable says. */
export function findBrowser(variable: keyof typeof NAMES): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const paths = NAMES[variable].flatMap((name) => folders.map((folder) => join(folder, name)));
  const found = process.env[variable] ?? paths.find(isExecutable);
  if (!found)
    throw new Error(`${NAMES[variable][0]} was not found. Put it on PATH, or set ${variable} to its full path.`);
  return found;
}

/** A headless Chromium that makes no connections of its own. The caller closes it. */
export function launchBrowser() {
  return chromium.launch({
    executablePath: findBrowser("CHROMIUM"),
    args: [
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}
