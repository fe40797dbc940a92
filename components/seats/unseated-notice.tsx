import type { ReactNode } from "react";
import { Notice } from "../ui/notice";

export function UnseatedNotice({ sentences = [] }: { sentences: string[] | undefined }): ReactNode {
  return sentences.length > 0 && <Notice tone="warn">{sentences.join(" ")}</Notice>;
}
