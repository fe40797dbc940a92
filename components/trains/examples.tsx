import { Sparkles } from "lucide-react";
import type { ReactNode } from "react";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { Button, ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { ErrorNotice, Notice } from "../ui/notice";
import { RemoveButton } from "../ui/remove-button";

export function FirstRun(): ReactNode {
  const load = useAction(() => call("loadExamples", {}));
  return (
    <>
      <Empty
        title="Start with a train"
        actions={
          <>
            <ButtonLink variant="primary" href="/import">
              Import your files
            </ButtonLink>
            <Button icon={Sparkles} isBusy={load.isBusy} onClick={() => load.run()}>
              Load examples
            </Button>
            <ButtonLink href="/routes/new">Type a route</ButtonLink>
          </>
        }
      >
        RailQuota needs a train’s stops and its past demand. It then shows what each way of dividing the seats
        would cost, and whom. The examples are a four-stop train from the method’s paper and a synthetic
        24-stop line with a year of history, bookings up to today and some past plans.
      </Empty>
      <ErrorNotice error={load.error} />
    </>
  );
}

export function ExamplesNotice(): ReactNode {
  const importId = useQuery("getExamples", {}).data?.importId;
  return (
    importId && (
      <Notice
        actions={
          <RemoveButton
            operation="undoImport"
            id={importId}
            verb="Remove"
            subject="the examples"
            text="Remove examples"
          />
        }
      >
        The examples are loaded: the paper’s train, and a synthetic line whose towns and figures are invented.
      </Notice>
    )
  );
}
