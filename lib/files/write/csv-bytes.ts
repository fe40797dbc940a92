import { entryOf } from "@/lib/collections";
import { SEPARATORS } from "../read-options";
import { cellWriter, type Cell, type CsvStyle } from "./csv";

/** One cell for all rows, or each row's own. */
export type CellColumn = Cell | ((row: number) => Cell);

const MILLION = 1e6;
/** Below this, a number with six decimals has at most the 15 digits that `toCsv` writes. */
const LARGEST_PLAIN = 1e9;
const MOST_NUMBER_BYTES = 16;
const ZERO = 48;
const POINT = 46;

/** Some text in UTF-8, as words of four bytes. The last is padded. */
interface Piece {
  words: number[];
  length: number;
}

function pieceOf(text: string): Piece {
  const bytes = Buffer.from(`${text}   `);
  const length = bytes.length - 3;
  const words: number[] = [];
  for (let at = 0; at < length; at += 4) words.push(bytes.readInt32LE(at));
  return { words, length };
}

const viewOf = (bytes: Buffer): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Writes what `toCsv` does, straight into bytes. A season has millions of rows, and a string for each takes most of the time. */
export class CsvBytes {
  length = 0;
  private bytes = Buffer.allocUnsafeSlow(0);
  private capacity = 0;
  private view = viewOf(this.bytes);
  private readonly write: (cell: Cell) => string;
  private readonly delimiter: string;
  private readonly hasPlainDecimals: boolean;
  private readonly texts = new Map<string, Piece>();

  constructor(style: CsvStyle) {
    const { separator = "comma", decimal = "point" } = style;
    this.write = cellWriter(style);
    this.delimiter = SEPARATORS[separator];
    this.hasPlainDecimals = separator === "comma" && decimal === "point";
  }

  /** All that has been added since the last call. */
  take(): Buffer {
    const taken = this.bytes.subarray(0, this.length);
    this.renew(this.capacity);
    this.length = 0;
    return taken;
  }

  /** Text that is CSV already. */
  addText(text: string): void {
    this.reserve(Buffer.byteLength(text));
    this.length += this.bytes.write(text, this.length);
  }

  addRows(count: number, columns: readonly CellColumn[]): void {
    // What lies between two cells that change is the same in every row.
    const between = [""];
    const changing: ((row: number) => Cell)[] = [];
    columns.forEach((column, place) => {
      if (typeof column === "function") {
        changing.push(column);
        between.push("");
      } else between[changing.length] += this.write(column);
      between[changing.length] += place < columns.length - 1 ? this.delimiter : "\n";
    });
    const fixed = between.map(pieceOf);
    for (let row = 0; row < count; row++) {
      this.addPiece(fixed[0]!);
      for (let place = 0; place < changing.length; place++) {
        this.addCell(changing[place]!(row));
        this.addPiece(fixed[place + 1]!);
      }
    }
  }

  private addCell(cell: Cell): void {
    if (typeof cell === "number" && this.addNumber(cell)) return;
    if (cell === "") return;
    if (typeof cell !== "string") return this.addText(this.write(cell));
    this.addPiece(this.texts.get(cell) ?? this.learn(cell));
  }

  private learn(text: string): Piece {
    return entryOf(this.texts, text, () => pieceOf(this.write(text)));
  }

  /** False for a number that is not a count or a plain decimal of up to six places. */
  private addNumber(value: number): boolean {
    if (!(value >= 0 && value < LARGEST_PLAIN)) return false;
    this.reserve(MOST_NUMBER_BYTES);
    const whole = value | 0;
    if (whole === value && whole < 10) {
      this.bytes[this.length++] = ZERO + whole;
      return true;
    }
    if (whole === value) {
      this.addDigits(whole, digitCount(whole));
      return true;
    }
    const units = Math.round(value * MILLION);
    if (!this.hasPlainDecimals || units / MILLION !== value) return false;
    this.addDigits(whole, digitCount(whole));
    this.bytes[this.length++] = POINT;
    this.addDigits((units - whole * MILLION) | 0, 6);
    while (this.bytes[this.length - 1] === ZERO) this.length--;
    return true;
  }

  private addDigits(value: number, count: number): void {
    const { bytes, length } = this;
    for (let at = length + count - 1; at >= length; at--) {
      const tens = (value / 10) | 0;
      bytes[at] = ZERO + value - 10 * tens;
      value = tens;
    }
    this.length += count;
  }

  /** For a few bytes, a loop is faster than a call of `set`. What comes next overwrites the padding. */
  private addPiece({ words, length: count }: Piece): void {
    this.reserve(count + 3);
    const { view, length } = this;
    for (let word = 0; word < words.length; word++) view.setInt32(length + 4 * word, words[word]!, true);
    this.length = length + count;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.capacity) return;
    const old = this.bytes;
    this.renew(Math.ceil(1.25 * (this.length + count)));
    old.copy(this.bytes, 0, 0, this.length);
  }

  private renew(size: number): void {
    this.bytes = Buffer.allocUnsafeSlow(size);
    this.view = viewOf(this.bytes);
    this.capacity = size;
  }
}

function digitCount(whole: number): number {
  let count = 1;
  for (let bound = 10; whole >= bound; bound *= 10) count++;
  return count;
}
