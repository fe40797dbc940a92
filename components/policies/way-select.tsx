import type { ReactNode } from "react";
import { FIRST_COME, type Policy } from "@/lib/rail/policy/policy";
import { policyName } from "@/lib/rail/policy/policy-name";
import { FIRST_COME_NAME } from "@/lib/rail/policy/selling";
import { labelsOf, policyOfWay, WAYS_TO_PLAN } from "@/lib/rail/policy/ways-to-plan";
import { useQuery } from "../api/use-query";
import { Select, type Labelled } from "../ui/field";

/** A way to plan, as it is offered. */
export interface Way {
  /** As `policyName` gives it. */
  name: string;
  policy: Policy;
}

type Offered = Record<"title" | "text" | "favours", string> & { policy: Policy };

interface Props extends Labelled {
  /** The name of the way that is chosen, or undefined for `instead`. */
  value: string | undefined;
  /** A choice that stands before the list, such as keeping the present policy. */
  instead?: string;
  onChange: (way: Way | undefined) => void;
}

/** The one list of ways to plan, with the planner's own rules in it. */
export function WaySelect({ value, instead, onChange, hint, ...labelled }: Props): ReactNode {
  const ownRules = useQuery("listSavedRules", {}).data?.items ?? [];
  const listed = WAYS_TO_PLAN.flatMap(({ title, ways }) =>
    ways.flatMap((way): Offered | Offered[] => {
      const [policy, { name: text, favours }] = [policyOfWay(way), labelsOf(way)];
      return way === "eating"
        ? ownRules.map(({ name, rule }) => ({
            title,
            text: name,
            favours,
            policy: { ...policy, parameters: { ownRule: rule } },
          }))
        : { title, text, favours, policy };
    }),
  );
  const firstCome = {
    title: "No rule",
    text: FIRST_COME_NAME,
    favours: "No seats are kept or capped.",
    policy: FIRST_COME,
  };
  const ways = [...listed, firstCome].map((way) => ({ ...way, name: policyName(way.policy) }));
  const chosen = ways.find(({ name }) => name === value);
  return (
    <Select<Way | string | undefined>
      {...labelled}
      hint={hint ?? chosen?.favours}
      value={chosen ?? value}
      options={[
        ...(instead ? [[undefined, instead] as const] : []),
        // A script may have given a rule that is not saved here.
        ...(value && !chosen ? [[value, value] as const] : []),
        ...ways.map((way) => [way, way.text, way.title] as const),
      ]}
      onChange={(way) => typeof way !== "string" && onChange(way)}
    />
  );
}
