// Writes the JSON Schema of each operation's result, from its type. With --check, fails if the file is out of date.
// The file is committed, so a change to what the API answers shows in review.
import { readFileSync, writeFileSync } from "node:fs";
import { format, resolveConfig } from "prettier";
import ts from "typescript";
import "./run.js";

const OUTPUT = "lib/api/results.json";
const [OPERATIONS, ERRORS] = ["lib/server/operations.ts", "lib/api/error-body.ts"];

const { options } = ts.parseJsonConfigFileContent(
  ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
  ts.sys,
  process.cwd(),
);
const program = ts.createProgram([OPERATIONS, ERRORS], { ...options, incremental: false });
const checker = program.getTypeChecker();
/** @type {Record<string, object>} */
const schemas = {};
/** @type {Map<ts.Type, string>} */
const names = new Map();

/** @param {string} path */
function exportsOf(path) {
  const file = /** @type {ts.SourceFile} */ (program.getSourceFile(path));
  return checker.getExportsOfModule(/** @type {ts.Symbol} */ (checker.getSymbolAtLocation(file)));
}

/** @param {ts.Type} type @returns {object} */
function schemaOf(type) {
  const { flags } = type;
  if (flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown | ts.TypeFlags.NonPrimitive)) return {};
  if (flags & ts.TypeFlags.BooleanLike) return { type: "boolean" };
  if (flags & ts.TypeFlags.NumberLike) return { type: "number" };
  if (flags & ts.TypeFlags.Null) return { type: "null" };
  if (type.isStringLiteral()) return { enum: [type.value] };
  if (flags & ts.TypeFlags.StringLike) return { type: "string" };
  if (type.isUnion()) return unionOf(type.types.filter((member) => !(member.flags & ts.TypeFlags.Undefined)));
  if (checker.isArrayLikeType(type))
    return { type: "array", items: schemaOf(type.getNumberIndexType() ?? checker.getUnknownType()) };
  if (!type.isClassOrInterface()) return objectOf(type);
  if (!names.has(type)) {
    let name = type.symbol.name;
    while (name in schemas) name += "_";
    names.set(type, name);
    schemas[name] = {};
    schemas[name] = objectOf(type);
  }
  return { $ref: `#/components/schemas/${names.get(type)}` };
}

/** @param {ts.Type[]} members */
function unionOf(members) {
  const words = members.flatMap((member) => (member.isStringLiteral() ? member.value : [])).sort();
  const others = members
    .filter((member) => !member.isStringLiteral())
    .map((member) => JSON.stringify(schemaOf(member)));
  const anyOf = [
    ...(words.length > 0 ? [{ enum: words }] : []),
    ...[...new Set(others)].sort().map((text) => JSON.parse(text)),
  ];
  return anyOf.length === 1 ? anyOf[0] : { anyOf };
}

/** @param {ts.Type} type */
function objectOf(type) {
  const fields = checker
    .getPropertiesOfType(type)
    .map((field) => ({ field, type: checker.getTypeOfSymbol(field) }))
    .filter((entry) => !(entry.type.flags & ts.TypeFlags.Undefined))
    .sort((a, b) => (a.field.name < b.field.name ? -1 : 1));
  const isRequired = (/** @type {ts.Type} */ own) =>
    !(own.flags & ts.TypeFlags.Unknown) && !checker.isTypeAssignableTo(checker.getUndefinedType(), own);
  const rest = type.getStringIndexType();
  return {
    type: "object",
    properties: Object.fromEntries(
      fields.map((entry) => [
        entry.field.name,
        {
          ...schemaOf(entry.type),
          description: ts.displayPartsToString(entry.field.getDocumentationComment(checker)) || undefined,
        },
      ]),
    ),
    required: fields.filter((entry) => isRequired(entry.type)).map(({ field }) => field.name),
    additionalProperties: rest && schemaOf(rest),
  };
}

for (const symbol of exportsOf(ERRORS))
  if (symbol.name === "ErrorBody") schemaOf(checker.getDeclaredTypeOfSymbol(symbol));
const operations = exportsOf(OPERATIONS)
  .sort((a, b) => (a.name < b.name ? -1 : 1))
  .map((symbol) => {
    const [signature] = checker.getTypeOfSymbol(symbol).getCallSignatures();
    const result = signature && checker.getAwaitedType(signature.getReturnType());
    if (!result) throw new Error(`${symbol.name} is not an operation`);
    return [symbol.name, result.symbol?.name === "Download" ? "file" : schemaOf(result)];
  });

const text = await format(JSON.stringify({ operations: Object.fromEntries(operations), schemas }), {
  ...(await resolveConfig(OUTPUT)),
  filepath: OUTPUT,
});
if (!process.argv.includes("--check")) writeFileSync(OUTPUT, text);
else if (readFileSync(OUTPUT, "utf8") !== text) {
  console.error(`${OUTPUT} is out of date. Run: npm run api:results`);
  process.exit(1);
}
