import ts from "typescript";
import { railquota } from "./command";

/** Every command's arguments, flags and choices, a line each, as its help gives them. */
export async function commandLines(command = []) {
  const { stdout } = await railquota([...command, "--help"]);
  const name = ["railquota", ...command].join(" ");
  const entries = stdout.split(/\n(?= {0,2}\S)/).map((entry) => entry.replace(/\s+/g, " "));
  const lines = [entries[0].replace("Usage: ", "")];
  for (const entry of entries) {
    const [, flag, takesValue] = /^ (?:-\w, )?(--[\w-]+)( <)?/.exec(entry) ?? [];
    if (!flag) continue;
    lines.push(`${name} ${flag}${takesValue ? " VALUE" : ""}`);
    const choices = /choices: ("[^"]*"(?:, "[^"]*")*)/.exec(entry)?.[1] ?? "";
    lines.push(...JSON.parse(`[${choices}]`).map((choice) => `${name} ${flag} ${choice}`));
  }
  const listing = /\nCommands:\n(.*?)(\n\n|$)/s.exec(stdout)?.[1] ?? "";
  for (const [, subcommand] of listing.matchAll(/^ {2}(?!help)([a-z-]+)/gm))
    lines.push(...(await commandLines([...command, subcommand])));
  return lines;
}

/** The library's exports, and the fields of those that are types. */
export function libraryLines() {
  const entry = "lib/library/index.ts";
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, process.cwd());
  const program = ts.createProgram([entry], { ...options, incremental: false, types: [] });
  const checker = program.getTypeChecker();

  function fieldsOf(type, path) {
    if (type.isUnion()) return type.types.flatMap((member) => fieldsOf(member, path));
    if (checker.isArrayType(type)) return fieldsOf(type.getNumberIndexType(), path);
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return [];
    return type.getProperties().flatMap((field) => {
      const inner = `${path}.${field.name}`;
      return [inner, ...fieldsOf(checker.getTypeOfSymbol(field), inner)];
    });
  }

  const exported = checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)));
  return exported.flatMap((symbol) => {
    const original = checker.getAliasedSymbol(symbol);
    const isValue = original.flags & ts.SymbolFlags.Value;
    return [
      symbol.name,
      ...(isValue ? [] : fieldsOf(checker.getDeclaredTypeOfSymbol(original), symbol.name)),
    ];
  });
}
