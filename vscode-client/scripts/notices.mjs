/** Puts the project's licence, and those of the libraries that esbuild bundled, where packaging finds them. */

import { copyFileSync, readdirSync, readFileSync, writeFileSync } from "node:fs";

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"));
const inputs = ["extension", "preview"].flatMap((name) => Object.keys(readJson(`out/${name}.json`).inputs));
const folders = new Set(inputs.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));

function noticeOf(folder) {
  const { name, version, license } = readJson(`${folder}/package.json`);
  const files = readdirSync(folder).filter((file) => /^licen[cs]e|^notice|^thirdpartynotices/i.test(file));
  if (!files.length) {
    throw new Error(`${name} is bundled, but has no licence file.`);
  }
  const texts = files.sort().map((file) => readFileSync(`${folder}/${file}`, "utf8").trim());
  return [`${name} ${version} (${license})`, ...texts].join("\n\n");
}

const notices = ["This extension bundles the following libraries.", ...[...folders].sort().map(noticeOf)];
writeFileSync("THIRD-PARTY-NOTICES.txt", `${notices.join(`\n\n${"=".repeat(80)}\n`)}\n`);
copyFileSync("../LICENSE", "LICENSE");
