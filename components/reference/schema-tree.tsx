import type { ReactNode } from "react";
import type { JsonSchema } from "@/lib/server/http/openapi";
import { Disclosure } from "../ui/disclosure";

type Schemas = Record<string, JsonSchema>;

const resolved = (schema: JsonSchema, schemas: Schemas): JsonSchema =>
  schema.$ref ? schemas[schema.$ref.split("/").at(-1)!]! : schema;

function typeOf(given: JsonSchema, schemas: Schemas): string {
  const { anyOf, enum: words, type, items, format } = resolved(given, schemas);
  if (anyOf) return anyOf.map((member) => typeOf(member, schemas)).join(" or ");
  if (words) return words.join(" | ");
  return type === "array" && items
    ? `list of ${typeOf(items as JsonSchema, schemas)}`
    : (format ?? String(type ?? "any"));
}

/** The object that a schema holds, through any lists and choices. */
function objectIn(given: JsonSchema, schemas: Schemas): JsonSchema | undefined {
  const schema = resolved(given, schemas);
  if (Object.keys(schema.properties ?? {}).length > 0) return schema;
  return (schema.anyOf ?? (schema.items ? [schema.items as JsonSchema] : []))
    .map((member) => objectIn(member, schemas))
    .find(Boolean);
}

export function SchemaTree({ schema, schemas }: { schema: JsonSchema; schemas: Schemas }): ReactNode {
  const { properties = {}, required = [] } = objectIn(schema, schemas) ?? {};
  return (
    <ul className="border-line flex flex-col gap-1 border-l pl-3">
      {Object.entries(properties as Schemas).map(([name, field]) => (
        <li key={name}>
          <code>{name}</code>{" "}
          <span className="caption">
            {typeOf(field, schemas)}
            {!required.includes(name) &&
              (field.default === undefined ? ", optional" : `, default ${JSON.stringify(field.default)}`)}
          </span>{" "}
          {field.description}
          {objectIn(field, schemas) && (
            <Disclosure summary={`Fields of ${name}`}>
              <SchemaTree schema={field} schemas={schemas} />
            </Disclosure>
          )}
        </li>
      ))}
    </ul>
  );
}
