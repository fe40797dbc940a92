import iconv from "iconv-lite";
import { detectEncoding } from "./detect-encoding";
import { openBytes, readHead, tooLarge, type SourceFile } from "./source-file";

/** A whole text file, in whatever encoding it has. */
export async function readText({ path }: SourceFile, limit: number): Promise<string> {
  const { bytes } = await openBytes(path);
  const content = await readHead(bytes, limit + 1);
  if (content.length > limit) throw tooLarge("the file", limit, "Split it.");
  return iconv.decode(content, (await detectEncoding(bytes, content)).encoding);
}
