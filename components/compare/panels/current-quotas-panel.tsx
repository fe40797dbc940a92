import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { call } from "../../api/client";
import { useAction } from "../../api/use-action";
import { Button } from "../../ui/button";
import { ErrorNotice } from "../../ui/notice";
import { CountsUpload } from "./counts-upload";
import type { PanelProps } from "./panel-props";

export function CurrentQuotasPanel({ train, view, compared }: PanelProps): ReactNode {
  const subject = { trainId: train.id, class: view.class };
  const remove = useAction(() => call("saveCurrentQuotas", { ...subject, quotas: null }));
  return (
    <>
      <CountsUpload
        key={`${train.id} ${view.class}`}
        train={train}
        view={view}
        what="quotas"
        label="The quotas that you use today, to compare like any rule"
        onRead={(quotas, name) => call("saveCurrentQuotas", { ...subject, name, quotas })}
      />
      {compared?.current && (
        <Button icon={Trash2} className="self-start" isBusy={remove.isBusy} onClick={() => remove.run()}>
          Remove the quotas of {compared.current.name}
        </Button>
      )}
      <ErrorNotice error={remove.error} />
    </>
  );
}
