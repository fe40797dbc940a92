import { CircleCheck } from "lucide-react";
import type { ReactNode } from "react";
import type { OutputOf } from "../api/client";
import { Card } from "../ui/card";
import { TextLink } from "../ui/text-link";

type Steps = OutputOf<"getToday">["steps"];

const STEPS: [keyof Steps, string, string][] = [
  ["stops", "Import your trains’ stops and seats", "/import"],
  ["demand", "Import their past sales", "/import"],
  ["draft", "Compare the rules, and save a plan", "/compare"],
  ["published", "Publish it", "/plans"],
];

export function Checklist({ steps }: { steps?: Steps }): ReactNode {
  return (
    <Card title="From your files to a published plan" className="gap-2! py-3!">
      <ol className="flex flex-wrap gap-x-8 gap-y-1">
        {STEPS.map(([step, text, href], index) => (
          <li key={step} className="flex items-center gap-2">
            {steps?.[step] ? (
              <>
                <CircleCheck size={16} aria-label="Done" className="text-good" />
                <span className="text-soft">{text}</span>
              </>
            ) : (
              <>
                <span className="text-soft">{index + 1}.</span>
                <TextLink href={href}>{text}</TextLink>
              </>
            )}
          </li>
        ))}
      </ol>
    </Card>
  );
}
