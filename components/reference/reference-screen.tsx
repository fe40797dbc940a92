"use client";
import type { ReactNode } from "react";
import useSWR from "swr";
import { API_ROOT } from "@/lib/api/endpoints";
import { groupBy } from "@/lib/collections";
import type { JsonSchema, OpenApiDocument, OpenApiOperation } from "@/lib/server/http/openapi";
import { capitalised } from "@/lib/text";
import { DownloadLink } from "../ui/button";
import { Card } from "../ui/card";
import { Disclosure } from "../ui/disclosure";
import { Loaded } from "../ui/loaded";
import { Badge } from "../ui/notice";
import { Screen } from "../ui/screen";
import { SchemaTree } from "./schema-tree";

const ADDRESS = `${API_ROOT}/openapi.json`;

export function ReferenceScreen(): ReactNode {
  const query = useSWR<OpenApiDocument, Error>(
    ADDRESS,
    async () => (await fetch(ADDRESS)).json() as Promise<OpenApiDocument>,
  );
  return (
    <Screen
      title="API reference"
      about={`All that the screens do is under ${API_ROOT}. Where sign-in is required, send an API key as a bearer token.`}
      actions={<DownloadLink href={ADDRESS}>openapi.json</DownloadLink>}
    >
      <Loaded query={query}>
        {({ paths, components: { schemas } }) => {
          const all = Object.entries(paths).flatMap(([path, methods]) =>
            Object.entries(methods).map(([method, operation]) => ({ path, method, operation })),
          );
          return (
            <>
              <Card title="Errors" about="Every refusal and failure has this shape.">
                <SchemaTree schema={schemas.ErrorBody!} schemas={schemas} />
              </Card>
              {[...groupBy(all, ({ operation }) => operation.tags[0]!)].map(([tag, operations]) => (
                <Card key={tag} title={capitalised(tag.replaceAll("-", " "))}>
                  {operations.map(({ path, method, operation }) => (
                    <div
                      key={operation.operationId}
                      className="grid gap-x-4 gap-y-1 lg:grid-cols-[22rem_1fr]"
                    >
                      <h3>
                        <code>
                          {method.toUpperCase()} {path}
                        </code>{" "}
                        <Badge>{operation["x-role"]}</Badge>
                      </h3>
                      <Disclosure summary={operation.summary}>
                        <Details operation={operation} schemas={schemas} />
                      </Disclosure>
                    </div>
                  ))}
                </Card>
              ))}
            </>
          );
        }}
      </Loaded>
    </Screen>
  );
}

function Details({
  operation: { parameters, requestBody, responses },
  schemas,
}: {
  operation: OpenApiOperation;
  schemas: Record<string, JsonSchema>;
}): ReactNode {
  const inUrl: JsonSchema = {
    type: "object",
    properties: Object.fromEntries(
      parameters.map(({ name, schema, content }) => [name, schema ?? content!["application/json"]!.schema!]),
    ),
    required: parameters.filter(({ required }) => required).map(({ name }) => name),
  };
  const parts = [
    parameters.length > 0 && { title: "In the address", schema: inUrl },
    requestBody && { title: "Body", schema: requestBody.content["application/json"]?.schema },
    { title: "Answer", schema: responses[200]!.content["application/json"]?.schema },
  ];
  return parts.map(
    (part) =>
      part && (
        <div key={part.title}>
          <h4 className="font-semibold">{part.title}</h4>
          {part.schema ? (
            <SchemaTree schema={part.schema} schemas={schemas} />
          ) : (
            <p className="text-soft">A file.</p>
          )}
        </div>
      ),
  );
}
