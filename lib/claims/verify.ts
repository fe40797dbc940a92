import { InputError } from "@/lib/errors";
import { checkAllocation, type AllocationCheck } from "./check-allocation";
import type { SpeedPiece } from "./piecewise-profile";
import { problemFromMatrix, type MatrixProblem } from "./problem";
import { reproducingSpeeds } from "./reproducing-speeds";

export interface Verdict extends AllocationCheck {
  speeds: SpeedPiece[][] | null;
}

/** Checks an allocation and, if it is efficient, gives speeds that reproduce it. */
export function verify(input: MatrixProblem & { allocation?: number[] }): Verdict {
  const { allocation, demands } = input;
  if (!allocation) throw new InputError("allocation is missing: give the amount for each package");
  const check = checkAllocation(problemFromMatrix(input), allocation);
  return { ...check, speeds: check.efficient ? reproducingSpeeds(demands, allocation) : null };
}
