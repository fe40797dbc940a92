import { InputError, type Question } from "@/lib/errors";
import { nameKey } from "@/lib/rail/network/name-key";
import { HEADER_SEARCH_ROWS } from "../layout/find-matrix";
import { openTable } from "../layout/open-table";
import type { ReadOptions } from "../read-options";
import type { SourceFile } from "../table/source-file";

/** The user's options that would answer one of the questions, and that the file has not been given yet. */
function answersTo(questions: Question[], given: ReadOptions, used: ReadOptions): ReadOptions | undefined {
  for (const { options } of questions.flatMap(({ choices }) => choices)) {
    const { columns = {}, ...others } = options as ReadOptions;
    for (const field of Object.keys(columns) as (keyof typeof columns)[])
      if (given.columns?.[field] && !used.columns?.[field])
        return { columns: { ...used.columns, [field]: given.columns[field] } };
    for (const key of Object.keys(others) as (keyof typeof others)[])
      if (given[key] !== undefined && used[key] === undefined) return { [key]: given[key] };
  }
  return undefined;
}

/** Reads a file beside the demand. It gets its `own` options, and those of the user's that it asks for. */
export async function readAnswering<T>(
  own: ReadOptions,
  given: ReadOptions,
  read: (options: ReadOptions) => Promise<T>,
): Promise<T> {
  try {
    return await read(own);
  } catch (error) {
    const answers =
      error instanceof InputError ? answersTo(error.details.questions ?? [], given, own) : undefined;
    if (!answers) throw error;
    return readAnswering({ ...own, ...answers }, given, read);
  }
}

async function headersOf(source: SourceFile, options: ReadOptions): Promise<Set<string>> {
  try {
    const { sample } = await openTable(source, options);
    return new Set(sample.slice(0, HEADER_SEARCH_ROWS).flatMap(({ cells }) => cells.map(nameKey)));
  } catch (error) {
    // The file's own reading reports it.
    if (error instanceof InputError) return new Set();
    throw error;
  }
}

function naming(
  { columns = {}, where, addUp }: ReadOptions,
  keeps: (column: string) => boolean,
): ReadOptions {
  const some = <T>(list: T[] | undefined): T[] | undefined => (list?.length ? list : undefined);
  return {
    columns: Object.fromEntries(Object.entries(columns).filter(([, column]) => keeps(column))),
    where: some(where?.filter(({ column }) => keeps(column))),
    addUp: some(addUp?.filter(keeps)),
  };
}

/** Options that name a column go to the demand, unless only other files have a column of that name. */
export async function shareColumnOptions(
  demand: SourceFile,
  others: SourceFile[],
  options: ReadOptions,
): Promise<Map<SourceFile, ReadOptions>> {
  if (!options.columns && !options.where && !options.addUp) return new Map();
  const own = await headersOf(demand, options);
  const theirs = await Promise.all(others.map((source) => headersOf(source, { encoding: options.encoding })));
  const belongsTo = (headers: Set<string>, column: string): boolean =>
    !/^(#?\d+|none)$/.test(column) && !own.has(nameKey(column)) && headers.has(nameKey(column));
  return new Map([
    ...others.map(
      (source, index) => [source, naming(options, (column) => belongsTo(theirs[index]!, column))] as const,
    ),
    [demand, naming(options, (column) => !theirs.some((headers) => belongsTo(headers, column)))],
  ]);
}
