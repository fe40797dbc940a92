import type { Download } from "../operation/download";

const TYPES: Record<string, string> = {
  csv: "text/csv; charset=utf-8",
  xlsx: "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
};

/** A name may hold a user's text, so the header gets only a plain and an escaped form of it. */
function disposition(fileName: string): string {
  const name = fileName.toWellFormed().replace(/[\p{Cc}\\/:*?"<>|]/gu, "-");
  const escaped = encodeURIComponent(name).replace(/['()]/g, (sign) => `%${sign.charCodeAt(0).toString(16)}`);
  return `attachment; filename="${name.replace(/[^\w .()-]/g, "_")}"; filename*=UTF-8''${escaped}`;
}

/** The first chunk is made before the answer starts, so that an early fault is still an error status. */
export async function downloadResponse({ fileName, content }: Download): Promise<Response> {
  const chunks = (async function* () {
    for await (const chunk of content) yield typeof chunk === "string" ? Buffer.from(chunk) : chunk;
  })();
  let first: IteratorResult<Uint8Array> | undefined = await chunks.next();
  const body = new ReadableStream<Uint8Array>({
    async pull(controller) {
      const next = first ?? (await chunks.next());
      first = undefined;
      if (next.done) controller.close();
      else controller.enqueue(next.value);
    },
    cancel: async () => void (await chunks.return()),
  });
  return new Response(body, {
    headers: {
      "Content-Type": TYPES[fileName.split(".").at(-1)!] ?? "application/octet-stream",
      "Content-Disposition": disposition(fileName),
      "Cache-Control": "no-store",
    },
  });
}
