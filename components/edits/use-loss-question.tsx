import { useState, type ReactNode } from "react";
import type { Losses } from "@/lib/schemas/edits";
import { ApiError } from "../api/client";
import { Button } from "../ui/button";
import { Dialog, DialogFooter } from "../ui/dialog";
import { EffectList } from "./confirm-edit";

export interface LossQuestion {
  /** Sends an edit, and asks first if it would lose something. False if the answer was no. */
  send: (edit: (acceptLosses: Partial<Losses>) => Promise<unknown>) => Promise<boolean>;
  dialog: ReactNode;
}

/** For typed figures, whose editors go on with their own work after a save. */
export function useLossQuestion(verb: string): LossQuestion {
  const [open, setOpen] = useState<{ effects: string[]; answer: (agrees: boolean) => void }>();

  async function send(edit: Parameters<LossQuestion["send"]>[0], accepted = {}): Promise<boolean> {
    try {
      await edit(accepted);
      return true;
    } catch (error) {
      if (!(error instanceof ApiError && error.body.losses)) throw error;
      const { effects = [], losses } = error.body;
      const agrees = await new Promise<boolean>((answer) => setOpen({ effects, answer }));
      setOpen(undefined);
      return agrees && send(edit, losses);
    }
  }
  return {
    send,
    dialog: open && (
      <Dialog title="This loses something" close={() => open.answer(false)}>
        <EffectList effects={open.effects} />
        <DialogFooter onCancel={() => open.answer(false)}>
          <Button variant="danger" onClick={() => open.answer(true)}>
            {verb}
          </Button>
        </DialogFooter>
      </Dialog>
    ),
  };
}
