import { placed } from "@/lib/errors";
import { LIMITS } from "@/lib/files/limits";
import type { ProblemInput } from "@/lib/files/problems/problem-file";
import { sourceAt } from "../input/source-at";
import { print } from "../output/print";

export async function answerProblemFile(
  file: string,
  answer: (problem: ProblemInput) => unknown,
): Promise<void> {
  const [{ answerProblems }, { readText }] = await Promise.all([
    import("@/lib/files/problems/problem-file"),
    import("@/lib/files/table/read-text"),
  ]);
  const source = await sourceAt(file);
  try {
    await print(
      `${JSON.stringify(await answerProblems(await readText(source, LIMITS.problemFileBytes), answer))}\n`,
    );
  } catch (error) {
    throw placed(source.name, error);
  }
}
