import { Plus } from "lucide-react";
import { useState, type ReactNode } from "react";
import { Controller } from "react-hook-form";
import { keySchema } from "@/lib/schemas/access";
import { capitalised } from "@/lib/text";
import { call } from "../api/client";
import { useApiForm } from "../api/use-api-form";
import { useQuery } from "../api/use-query";
import { moment } from "../format";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Input, Select } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { Badge } from "../ui/notice";
import { RemoveButton } from "../ui/remove-button";
import { Table } from "../ui/table";
import { ROLE_OPTIONS } from "./people";
import { ShownOnce } from "./shown-once";

export function Keys(): ReactNode {
  return (
    <Card
      title="API keys"
      about="For a reservation system or a script. A key never has more rights than its maker."
      actions={
        <DialogButton icon={Plus} text="New key" title="New API key">
          {(close) => <KeyForm close={close} />}
        </DialogButton>
      }
    >
      <Loaded query={useQuery("listKeys", {})}>
        {({ items }) =>
          items.length > 0 && (
            <Table
              label="API keys"
              rows={items}
              keyOf={({ id }) => id}
              columns={[
                {
                  header: "Key",
                  cell: ({ name, start }) => (
                    <>
                      {name} <code className="caption block">{start}…</code>
                    </>
                  ),
                },
                {
                  header: "Made by",
                  cell: ({ madeBy, isMakerRemoved }) => (
                    <>
                      <div>{madeBy ?? "Unknown"}</div>
                      {isMakerRemoved && <Badge tone="warn">Account removed</Badge>}
                    </>
                  ),
                },
                {
                  header: "Acts as",
                  cell: ({ role, currentRole }) => (
                    <>
                      {capitalised(currentRole)}
                      {currentRole !== role && (
                        <span className="caption block whitespace-nowrap">Scope: {role}</span>
                      )}
                    </>
                  ),
                },
                {
                  header: "Last used",
                  cell: ({ lastUsedAt }) => (lastUsedAt ? moment(lastUsedAt) : "Never"),
                },
                {
                  header: "Actions",
                  kind: "actions",
                  cell: ({ id, name }) => (
                    <RemoveButton operation="revokeKey" id={id} verb="Revoke" subject={`the key ${name}`} />
                  ),
                },
              ]}
            />
          )
        }
      </Loaded>
    </Card>
  );
}

function KeyForm({ close }: { close: () => void }): ReactNode {
  const [key, setKey] = useState<string>();
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    keySchema,
    { name: "", role: "viewer" },
    (values) => call("createKey", values),
    (saved) => setKey(saved.key),
  );
  if (key)
    return (
      <ShownOnce
        label="The key"
        secret={key}
        hint="It is shown only now. Send it in the header Authorization: Bearer KEY."
        close={close}
      />
    );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input label="Name" fault={faultAt("name")} {...form.register("name")} />
      <Controller
        control={form.control}
        name="role"
        render={({ field: { value, onChange } }) => (
          <Select label="Scope" options={ROLE_OPTIONS.slice(0, -1)} value={value} onChange={onChange} />
        )}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Make key
        </Button>
      </DialogFooter>
    </form>
  );
}
