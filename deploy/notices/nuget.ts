import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { legalFiles, type Part } from "./part.ts";

/** What is read of a restore's project.assets.json. */
interface Assets {
  targets: Record<string, Record<string, { type: string }>>;
  packageFolders: Record<string, unknown>;
  project: { frameworks: Record<string, { downloadDependencies?: { name: string; version: string }[] }> };
}

/** Every restored package, and the .NET runtime where a build carries its own. */
export function nugetParts(assetsFile: string): Part[] {
  const assets: Assets = JSON.parse(readFileSync(assetsFile, "utf8"));
  const packages = Object.values(assets.targets)
    .flatMap((target) => Object.entries(target))
    .filter(([, entry]) => entry.type === "package")
    .map(([path]) => path);
  const runtimes = Object.values(assets.project.frameworks)
    .flatMap((framework) => framework.downloadDependencies ?? [])
    .filter(({ name }) => name.includes(".Runtime."))
    .map(({ name, version }) => `${name}/${version.slice(1).split(",")[0]}`);
  return [...new Set([...runtimes, ...packages])].map((path) => partOf(path, Object.keys(assets.packageFolders)));
}

/** @param path A package's id and version, as in MailKit/4.18.2. */
function partOf(path: string, roots: string[]): Part {
  const folder = roots.map((root) => join(root, path.toLowerCase())).find((candidate) => existsSync(candidate));
  if (folder === undefined) throw new Error(`${path} has not been restored; run dotnet restore.`);

  const nuspec = readFileSync(join(folder, `${path.split("/")[0]?.toLowerCase()}.nuspec`), "utf8");
  const field = (pattern: RegExp) => pattern.exec(nuspec)?.[1]?.replaceAll("&amp;", "&").trim();
  const names = readdirSync(folder, { recursive: true, encoding: "utf8" }).map((name) => name.replaceAll("\\", "/"));
  return {
    name: path.replace("/", " "),
    licence: field(/<license type="expression">([^<]+)/),
    holder: field(/<copyright>([^<]+)/) ?? field(/<authors>([^<]+)/),
    source: field(/<repository [^>]*url="([^"]+)/) ?? field(/<projectUrl>([^<]+)/),
    files: legalFiles(
      folder,
      names.filter((name) => /^(notices\/)?[^/]+$/.test(name) && name !== "notices"),
    ),
  };
}
