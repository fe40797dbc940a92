import { z } from "zod";

/** A result that is a file. */
export class Download {
  constructor(
    readonly fileName: string,
    readonly content: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
    /** How much of the content has been read, from 0 to 1, where that is known. */
    readonly progress = { share: 0 },
  ) {}
}

export const downloadResult = z.instanceof(Download);
