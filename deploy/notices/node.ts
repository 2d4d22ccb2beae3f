import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { legalFiles, type Part, textOf } from "./part.ts";

/** What is read of a package.json. Older ones list their licences. */
interface Manifest {
  name: string;
  version: string;
  license?: string;
  licenses?: { type: string }[];
  author?: string | { name: string };
  repository?: string | { url: string };
  homepage?: string;
}

/** The Node runtime, where one is packaged for the system. */
export function runtimeParts(folder: string): Part[] {
  if (!readdirSync(folder).some((name) => name === "node" || name === "node.exe")) return [];
  const licence = join(folder, "node-LICENSE.txt");
  const files = existsSync(licence) ? [{ name: "LICENSE", text: textOf(licence) }] : [];
  return [{ name: "Node.js", licence: "MIT", holder: "Node.js contributors", source: "https://github.com/nodejs/node", files }];
}

/** The packages of which something is in the bundles. */
export function bundledParts(listFile: string): Part[] {
  const folders: string[] = JSON.parse(readFileSync(listFile, "utf8"));
  return folders.map(partOf);
}

/** The OPC Foundation's models each carry their licence in a comment at their head. */
export function nodesetParts(folder: string): Part[] {
  return readdirSync(folder).map((name) => {
    const head = /<!--([\s\S]*?)-->/.exec(textOf(join(folder, name)))?.[1] ?? "";
    const files = /copyright/i.test(head) ? [{ name: "LICENSE", text: head.trim() }] : [];
    return { name, licence: "MIT", holder: "The OPC Foundation, Inc.", source: "https://github.com/OPCFoundation/UA-Nodeset", files };
  });
}

/** Some old packages name it nowhere else. */
function licenceInReadme(folder: string): string | undefined {
  const readme = join(folder, "README.md");
  return existsSync(readme) ? /\b(MIT|ISC) [Ll]icense/.exec(textOf(readme))?.[1] : undefined;
}

function partOf(folder: string): Part {
  const manifest: Manifest = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const { author, repository } = manifest;
  return {
    name: `${manifest.name} ${manifest.version}`,
    licence: manifest.license ?? manifest.licenses?.map(({ type }) => type).join(" OR ") ?? licenceInReadme(folder),
    holder: typeof author === "string" ? author : author?.name,
    source: manifest.homepage ?? (typeof repository === "string" ? repository : repository?.url),
    files: legalFiles(folder, readdirSync(folder)),
  };
}
