import { readFileSync } from "node:fs";
import { join } from "node:path";

/** Something of someone else's that is shipped. */
export interface Part {
  name: string;
  /** An SPDX expression; left out where the package only has a licence file. */
  licence?: string;
  holder?: string;
  source?: string;
  /** Its own licence and notice files. */
  files: { name: string; text: string }[];
}

const legalFile = /(^|\/)(licen[cs]e|copying|notice|third-?party-?notices)[^/]*$/i;

/** The licence and notice files among a package's. */
export function legalFiles(folder: string, names: string[]): Part["files"] {
  return names.filter((name) => legalFile.test(name)).map((name) => ({ name, text: textOf(join(folder, name)) }));
}

export function textOf(path: string): string {
  return readFileSync(path, "utf8")
    .replace(/^\uFEFF/, "")
    .replaceAll("\r\n", "\n")
    .trim();
}
