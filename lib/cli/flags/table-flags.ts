import { InvalidArgumentError, Option, type Command } from "commander";
import { FIELDS, type Field } from "@/lib/files/fields";
import {
  ACROSS,
  DATE_ORDERS,
  DATED_BY,
  DECIMAL_MARKS,
  ENCODINGS,
  NAME_SOURCES,
  HALVES,
  PERIOD_READINGS,
  SEPARATOR_NAMES,
  SEPARATORS,
  SHEET_FIELDS,
  type ImportOptions,
} from "@/lib/files/read-options";
import { tidyName } from "@/lib/files/table/cell-text";
import { MAX_SEATS } from "@/lib/rail/network/line";
import { isServiceDate } from "@/lib/service-date";

export type Pairs = [string, string][];

/** The flags as commander gives them. Those that can repeat are singular there. */
export type TableFlags = Omit<ImportOptions, "where"> & {
  column?: Pairs;
  where?: Pairs;
  station?: Pairs;
  route?: string[];
  trip?: string[];
};

export function wholeNumber(max: number, min = 0): (text: string) => number {
  return (text) => {
    if (!/^\d+$/.test(text) || Number(text) > max || Number(text) < min)
      throw new InvalidArgumentError(`Give a whole number from ${min} to ${max}.`);
    return Number(text);
  };
}

export function serviceDate(text: string): string {
  if (!isServiceDate(text)) throw new InvalidArgumentError("Give a date such as 2025-01-31.");
  return text;
}

export function repeated(text: string, earlier: string[] = []): string[] {
  return [...earlier, text];
}

function oneSheet(text: string, earlier?: string): string {
  if (earlier !== undefined && earlier !== text)
    throw new InvalidArgumentError("Give one sheet, or read them all with --each-sheet.");
  return text;
}

export function pairs(text: string, earlier: Pairs = []): Pairs {
  const at = text.indexOf("=", 1);
  if (at < 0) throw new InvalidArgumentError("Give two parts joined by =.");
  return [...earlier, [text.slice(0, at).trim(), text.slice(at + 1).trim()]];
}

function fieldPairs(text: string, earlier?: Pairs): Pairs {
  const all = pairs(text, earlier);
  if (!FIELDS.includes(all.at(-1)![0] as Field))
    throw new InvalidArgumentError(`The fields are ${FIELDS.join(", ")}.`);
  return all;
}

function separator(text: string): string {
  const name = SEPARATOR_NAMES.find((candidate) => candidate === text || SEPARATORS[candidate] === text);
  if (!name) throw new InvalidArgumentError(`Give ${SEPARATOR_NAMES.join(", ")}.`);
  return name;
}

export function seatsFlag(): Option {
  return new Option("--seats <n>", "seats on every segment, in place of any in the file").argParser(
    wholeNumber(MAX_SEATS),
  );
}

export function eventsFlag(): Option {
  return new Option(
    "--events <file>",
    "holidays and events: name, first, and if wanted last, percent and train",
  );
}

export function encodingFlag(): Option {
  return new Option("--encoding <name>", "in place of the guess").choices(ENCODINGS);
}

export function prefixFlag(): Option {
  return new Option(
    "--prefix <text>",
    "put before each train's name, to keep two operators' trains apart",
  ).argParser((text) => {
    if (text.length > 40) throw new InvalidArgumentError("Give at most 40 characters.");
    return tidyName(text);
  });
}

export function addReadingFlags(command: Command): Command {
  return command
    .optionsGroup("Reading a table:")
    .option("--train <name>", "the train of a file that names none; otherwise keep only this train")
    .option("--date <date>", "the same for the date, as YYYY-MM-DD", serviceDate)
    .option("--class <name>", "the same for the class")
    .option("--sheet <name>", "the sheet of a workbook, by name or number", oneSheet)
    .addOption(
      new Option("--each-sheet <field>", "read every sheet, with its name as this").choices(SHEET_FIELDS),
    )
    .addOption(new Option("--across <what>", "what several columns of figures are").choices(ACROSS))
    .addOption(new Option("--periods <how>", "for figures by month or year").choices(PERIOD_READINGS))
    .addOption(new Option("--half <which>", "for a square of fares whose halves differ").choices(HALVES))
    .addOption(
      new Option("--blank-labels <how>", "for a blank label under a filled one").choices(["fill", "keep"]),
    )
    .addOption(
      new Option("--subtotals <how>", "for rows that equal the sum of their neighbours").choices([
        "skip",
        "keep",
      ]),
    )
    .option("--add-up <column>", "add up rows that differ in this unused column; repeatable", repeated)
    .addOption(new Option("--origins <axis>", "where a matrix has its origins").choices(["rows", "columns"]))
    .addOption(new Option("--date-order <order>", "for dates such as 01/02/2025").choices(DATE_ORDERS))
    .addOption(new Option("--decimal <mark>", "for numbers such as 1,234").choices(DECIMAL_MARKS))
    .option(
      "--column <field=column>",
      "a field's column, by header or number, or none; repeatable",
      fieldPairs,
    )
    .option("--where <column=value>", "keep only the rows with this value; repeatable", pairs)
    .addOption(
      new Option("--cancelled <how>", "for ticket sales marked cancelled").choices(["subtract", "ignore"]),
    )
    .addOption(new Option("--shape <shape>", "in place of the guess").choices(["long", "matrix"]))
    .option("--header-line <n>", "the header's line, or 0 for no header", wholeNumber(1e6))
    .option("--separator <name>", SEPARATOR_NAMES.join(", "), separator)
    .addOption(encodingFlag());
}

export function addMatchingFlags(command: Command): Command {
  return command
    .optionsGroup("Matching names:")
    .option("--station <name=station>", "the station that a name in the file means; repeatable", pairs)
    .option("--skip-unknown", "leave out and report rows of unknown stations, trains or classes")
    .option("--reverse-train <name>", "the train that takes rows for the opposite direction")
    .addOption(
      new Option("--dated-by <day>", "which day dates the sales of a train that runs past midnight").choices(
        DATED_BY,
      ),
    )
    .option("--both-ways", "each fare holds in both directions");
}

export function addFeedFlags(command: Command): Command {
  return command
    .optionsGroup("Choosing from a GTFS feed:")
    .option(
      "--route <id>",
      "only this route, by id or name; repeatable. Buses are left out unless chosen",
      repeated,
    )
    .option("--trip <id>", "only this trip, by id or name; repeatable", repeated)
    .addOption(new Option("--name-from <place>", "where the trains' numbers are").choices(NAME_SOURCES));
}

export function toImportOptions({ column, where, station, route, trip, ...rest }: TableFlags): ImportOptions {
  return {
    ...rest,
    columns: column && Object.fromEntries(column),
    where: where?.map(([name, value]) => ({ column: name, value })),
    stations: station && Object.fromEntries(station),
    routes: route,
    trips: trip,
  };
}
