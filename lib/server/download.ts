/** A result that is a file. */
export class Download {
  constructor(
    readonly fileName: string,
    readonly content: AsyncIterable<string | Uint8Array> | Iterable<string | Uint8Array>,
  ) {}
}
