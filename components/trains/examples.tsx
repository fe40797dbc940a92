import { Sparkles } from "lucide-react";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useQuery } from "../api/use-query";
import { compareAddress } from "../compare/view";
import { Button, ButtonLink } from "../ui/button";
import { Empty } from "../ui/empty";
import { ErrorNotice, Notice } from "../ui/notice";
import { RemoveButton } from "../ui/remove-button";

export function FirstRun(): ReactNode {
  const router = useRouter();
  const load = useAction(async () => {
    await call("loadExamples", {});
    router.push(compareAddress({ trainId: (await call("getExamples", {})).paperTrainId! }));
  });
  return (
    <>
      <Empty
        title="Start with a train"
        actions={
          <>
            <ButtonLink variant="primary" href="/import?then=compare">
              Import your files
            </ButtonLink>
            <Button icon={Sparkles} isBusy={load.isBusy} onClick={() => load.run()}>
              Load examples
            </Button>
            <ButtonLink href="/routes/new">Type a route</ButtonLink>
          </>
        }
      >
        Give RailQuota a train’s stops and past demand, and it shows how each rule would divide the seats. The
        examples are the paper’s four-stop train and a synthetic line.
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
