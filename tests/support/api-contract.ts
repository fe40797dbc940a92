const BOUNDS = ["minimum", "maximum", "minLength", "maxLength", "minItems", "maxItems", "pattern"];

/**
 * An OpenAPI document as lines. A program relies on each of the `offers`, so none may go. It must meet, or be
 * ready for, each of the `demands`, so none may be added to a place that it knows.
 */
export function contractOf({ paths, components }) {
  const [offers, demands] = [new Set(), new Set()];

  function walk(given, place, isRequest) {
    const schema = given.$ref ? components.schemas[given.$ref.split("/").at(-1)] : given;
    offers.add(place);
    for (const choice of schema.anyOf ?? schema.oneOf ?? schema.allOf ?? []) walk(choice, place, isRequest);
    const values = schema.enum ?? ("const" in schema ? [schema.const] : []);
    for (const value of values) offers.add(`${place}: can be ${value}`);
    const types = values.length > 0 ? values.map((value) => typeof value) : [schema.type ?? []].flat();
    for (const type of types)
      if (isRequest) offers.add(`${place}: takes ${type}`);
      else demands.add(`${place}: may be ${type.replace("integer", "number")}`);
    if (isRequest) {
      for (const bound of BOUNDS) if (bound in schema) demands.add(`${place}: ${bound} ${schema[bound]}`);
      // A default list, such as a file's columns, may grow at its end.
      if ("default" in schema)
        for (const [index, value] of [schema.default].flat().entries())
          offers.add(`${place}: default ${index} is ${JSON.stringify(value)}`);
    }
    for (const item of [schema.items, schema.additionalProperties, ...(schema.prefixItems ?? [])])
      if (item && Object.keys(item).length > 0) walk(item, `${place}[]`, isRequest);
    for (const [field, inner] of Object.entries(schema.properties ?? {})) {
      walk(inner, `${place}.${field}`, isRequest);
      if (schema.required?.includes(field)) (isRequest ? demands : offers).add(`${place}: has ${field}`);
    }
  }

  const schemaIn = (holder) => holder?.schema ?? holder?.content?.["application/json"]?.schema ?? {};
  for (const [path, methods] of Object.entries(paths)) {
    for (const [method, operation] of Object.entries(methods)) {
      const place = `${method} ${path}`;
      offers.add(place).add(`${place}: is ${operation.operationId}, for ${operation["x-role"]}`);
      for (const parameter of operation.parameters) {
        walk(schemaIn(parameter), `${place} ?${parameter.name}`, true);
        if (parameter.required) demands.add(`${place}: has ${parameter.name}`);
      }
      walk(schemaIn(operation.requestBody), `${place} body`, true);
      for (const [status, response] of Object.entries(operation.responses))
        walk(schemaIn(response), `${place} ${status}`, false);
    }
  }
  return { offers, demands };
}

/** How a later document breaks programs written against a released one. */
export function breaksBetween(releasedDocument, laterDocument) {
  const [released, later] = [releasedDocument, laterDocument].map(contractOf);
  function isLooser(line) {
    const [, start, end, value] = /^(.*: (min|max)\w+ )(\S+)$/.exec(line) ?? [];
    const old = start && [...released.demands].find((other) => other.startsWith(start))?.slice(start.length);
    return Boolean(old) && (end === "max" ? Number(value) >= Number(old) : Number(value) <= Number(old));
  }
  return [
    ...[...released.offers].filter((line) => !later.offers.has(line)).map((line) => `gone: ${line}`),
    ...[...later.demands]
      .filter(
        (line) => !released.demands.has(line) && !isLooser(line) && released.offers.has(line.split(": ")[0]),
      )
      .map((line) => `new: ${line}`),
  ];
}
