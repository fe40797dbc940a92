import { z } from "zod";
import { API_ROOT, takesQuery } from "@/lib/api/endpoints";
import { ERROR_STATUSES, errorResult } from "@/lib/api/error-body";
import { groupBy } from "@/lib/collections";
import { RESULT_NAMES } from "@/lib/schemas/results/common";
import { COOKIE_PREFIX } from "../access/auth";
import { downloadResult } from "../operation/download";
import { SERVED_OPERATIONS, type ServedOperation } from "./served-operations";

export type JsonSchema = z.core.JSONSchema.JSONSchema;

export interface OpenApiOperation {
  operationId: string;
  summary: string;
  tags: string[];
  "x-role": string;
  security?: [];
  parameters: {
    name: string;
    in: string;
    required: boolean;
    description?: string;
    explode?: false;
    schema?: JsonSchema;
    content?: Content;
  }[];
  requestBody?: { content: Content };
  responses: Record<string, { description: string; content: Content }>;
}

type Content = Record<string, { schema?: JsonSchema }>;

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; description: string };
  servers: { url: string }[];
  security: Record<string, []>[];
  paths: Record<string, Record<string, OpenApiOperation>>;
  components: { schemas: Record<string, JsonSchema>; securitySchemes: object };
}

const BYTES: Content = { "application/octet-stream": {} };
const asJson = (schema: JsonSchema): Content => ({ "application/json": { schema } });

function jsonSchemaOf(schema: z.ZodType): JsonSchema {
  // A row of bookings is described by its sound form, and what becomes of a bad one is left out.
  return { ...z.toJSONSchema(schema, { io: "input", unrepresentable: "any" }), $schema: undefined };
}

const addressOf = (id: string): string => `#/components/schemas/${id}`;

function referenceTo(result: z.ZodType): JsonSchema {
  return { $ref: addressOf(RESULT_NAMES.get(result)!.id) };
}

function resultSchemas(): Record<string, JsonSchema> {
  const { schemas } = z.toJSONSchema(RESULT_NAMES, {
    uri: addressOf,
    override({ jsonSchema }) {
      // A later release may add fields, so a client must not refuse them.
      if (jsonSchema.additionalProperties === false) delete jsonSchema.additionalProperties;
    },
  });
  return Object.fromEntries(
    Object.entries(schemas).map(([id, schema]) => [id, { ...schema, $schema: undefined, $id: undefined }]),
  );
}

function describe({
  name,
  method,
  path,
  pathFields,
  operation: { summary, input, result, file, role },
}: ServedOperation): OpenApiOperation {
  const { properties = {}, required = [] } = jsonSchemaOf(input);
  const fields = Object.entries(properties as Record<string, JsonSchema>);
  const isInUrl = (field: string): boolean =>
    pathFields.includes(field) || takesQuery(method) || file !== undefined;
  const inBody = fields.filter(([field]) => !isInUrl(field));
  const body: JsonSchema = {
    type: "object",
    properties: Object.fromEntries(inBody),
    required: required.filter((field) => !isInUrl(field)),
    additionalProperties: false,
  };

  return {
    operationId: name,
    summary,
    tags: [path.split("/")[1]!],
    "x-role": role,
    ...(role === "anyone" && { security: [] }),
    parameters: fields
      .filter(([field]) => isInUrl(field))
      .map(([field, schema]) => ({
        name: field,
        in: pathFields.includes(field) ? "path" : "query",
        required: required.includes(field),
        description: schema.description,
        ...(schema.type === "object"
          ? { content: asJson(schema) }
          : { schema, ...(schema.type === "array" && { explode: false as const }) }),
      })),
    requestBody: file
      ? { content: file instanceof z.ZodFile ? BYTES : asJson(jsonSchemaOf(file)) }
      : inBody.length > 0
        ? { content: asJson(body) }
        : undefined,
    responses: {
      200:
        result === downloadResult
          ? { description: "A file", content: BYTES }
          : { description: "The result", content: asJson(referenceTo(result)) },
      default: {
        description: `A refusal or failure: ${Object.values(ERROR_STATUSES).join(", ")}`,
        content: asJson(referenceTo(errorResult)),
      },
    },
  };
}

let document: OpenApiDocument | undefined;

/** Requests and results both come from the operations' zod schemas. */
export function openApiDocument(): OpenApiDocument {
  return (document ??= {
    openapi: "3.1.0",
    info: {
      title: "RailQuota",
      version: "1",
      description: "All that the screens do. `x-role` is the least role that an operation needs.",
    },
    servers: [{ url: API_ROOT }],
    security: [{ key: [] }, { session: [] }],
    paths: Object.fromEntries(
      [...groupBy(SERVED_OPERATIONS, ({ path }) => path)].map(([path, methods]) => [
        path,
        Object.fromEntries(methods.map((served) => [served.method.toLowerCase(), describe(served)])),
      ]),
    ),
    components: {
      schemas: resultSchemas(),
      securitySchemes: {
        key: { type: "http", scheme: "bearer" },
        session: { type: "apiKey", in: "cookie", name: `${COOKIE_PREFIX}.session_token` },
      },
    },
  });
}
