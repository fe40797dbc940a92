import { sourceAt } from "@/lib/cli/input/source-at";
import { compare } from "@/lib/server/compare/compare";
import { importFiles } from "@/lib/server/imports/import-files";
import { leastSeconds, measureCommand, scaled } from "./harness";

/**
 * Measures at a size and at ten times that size. `measure` gives seconds by label. Work on all the items should take
 * about ten times as long, or less, and work on something else about as long.
 */
export async function growthOf(size, measure) {
  const [small, large] = [await measure(scaled(size)), await measure(10 * scaled(size))];
  return Object.fromEntries(
    Object.entries(small).flatMap(([label, seconds]) => [
      [`${label}, ms`, 1000 * seconds],
      [`${label}, at ten times the size / that`, large[label] / seconds],
    ]),
  );
}

export const commandSeconds = async (args, url) => (await measureCommand(args, url)).seconds;

export const readSeconds = (read) => leastSeconds(15, read);

export const compareSeconds = (scenario = {}) => readSeconds(() => compare({ trainId: 1, ...scenario }));

/** As the server's import job does. */
export async function importPaths(paths, options = {}) {
  const files = await Promise.all(paths.map(async (path) => ({ source: await sourceAt(path), options })));
  const report = await importFiles(files);
  if (!report.isSound) throw new Error(JSON.stringify(report.files.at(-1).failure));
  return report.files.at(-1).importId;
}
