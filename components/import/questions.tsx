import type { ReactNode } from "react";
import type { Question } from "@/lib/errors";
import type { ImportOptions } from "@/lib/files/read-options";
import { capitalised } from "@/lib/text";
import { Button } from "../ui/button";
import { Select } from "../ui/field";
import { Notice } from "../ui/notice";
import { withoutFlags } from "./without-flags";

const MOST_BUTTONS = 6;

export function Questions({
  questions,
  onAnswer,
}: {
  questions: Question[];
  onAnswer: (options: ImportOptions) => void;
}): ReactNode {
  return questions.map(({ text, choices, others = [] }) => {
    const rest = [...choices.slice(MOST_BUTTONS), ...others];
    return (
      <Notice key={text} tone="warn">
        <p>{capitalised(withoutFlags(text))}</p>
        <div className="toolbar mt-2 empty:hidden">
          {choices.slice(0, MOST_BUTTONS).map(({ label, options }) => (
            <Button
              key={label}
              className="h-auto! min-h-8 max-w-full whitespace-normal!"
              onClick={() => onAnswer(options)}
            >
              {capitalised(label)}
            </Button>
          ))}
          {rest.length > 0 && (
            <Select<ImportOptions | undefined>
              label="Another answer"
              hideLabel
              className="w-56"
              value={undefined}
              options={rest.map(({ label, options }) => [options, label])}
              onChange={(options) => onAnswer(options!)}
            />
          )}
        </div>
      </Notice>
    );
  });
}
