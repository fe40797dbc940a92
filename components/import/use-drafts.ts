import { useRef, useState } from "react";
import { LIMITS, sizeInWords } from "@/lib/files/limits";
import { send } from "../api/client";
import type { Draft } from "./draft";

interface Drafts {
  drafts: Draft[];
  add: (files: File[]) => void;
  change: (key: number, changes: Partial<Draft>) => void;
  remove: (key: number) => void;
  clear: () => void;
}

export function useDrafts(): Drafts {
  const [drafts, setDrafts] = useState<Draft[]>([]);
  const lastKey = useRef(0);
  const change: Drafts["change"] = (key, changes) =>
    setDrafts((all) => all.map((draft) => (draft.key === key ? { ...draft, ...changes } : draft)));

  async function upload(file: File): Promise<void> {
    const key = ++lastKey.current;
    setDrafts((all) => [...all, { key, name: file.name, size: file.size, sent: 0, options: {} }]);
    try {
      if (file.size > LIMITS.unpackedBytes)
        throw new Error(
          `The file is larger than the limit of ${sizeInWords(LIMITS.unpackedBytes)}. Split it, for example by year.`,
        );
      const { id } = await send(
        "uploadFile",
        { name: file.name.slice(-LIMITS.nameCharacters) },
        file,
        (sent) => change(key, { sent }),
      );
      change(key, { upload: id });
    } catch (error) {
      change(key, { error: error as Error });
    }
  }

  return {
    drafts,
    change,
    add: (files) => files.forEach((file) => void upload(file)),
    remove: (key) => setDrafts((all) => all.filter((draft) => draft.key !== key)),
    clear: () => setDrafts([]),
  };
}
