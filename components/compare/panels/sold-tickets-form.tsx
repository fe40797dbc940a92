import type { ReactNode } from "react";
import { soldTickets } from "@/lib/rail/policy/sold-tickets";
import { Button } from "../../ui/button";
import { CountsUpload } from "./counts-upload";
import type { PanelProps } from "./panel-props";

export function SoldTicketsForm({
  train,
  view,
  settings,
  change,
  close,
}: PanelProps & { close: () => void }): ReactNode {
  function apply(counts: number[]): void {
    const others = (settings.ticketLimits ?? []).map((limit) => ({ ...limit, sold: undefined }));
    change({ ticketLimits: [...others, ...soldTickets(train.stops, counts)] });
  }
  return (
    <>
      <p>Every rule keeps the seats that are already sold, and divides the rest.</p>
      <CountsUpload train={train} view={view} what="sold" label="File of tickets sold" onRead={apply} />
      <Button className="self-end" onClick={close}>
        Done
      </Button>
    </>
  );
}
