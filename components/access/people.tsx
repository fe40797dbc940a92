import { KeyRound, Plus } from "lucide-react";
import { use, useState, type ReactNode } from "react";
import { Controller } from "react-hook-form";
import { newPassword, userSchema } from "@/lib/schemas/access";
import { ROLE_RIGHTS, ROLES, type Role } from "@/lib/schemas/roles";
import { capitalised } from "@/lib/text";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useApiForm } from "../api/use-api-form";
import { useQuery } from "../api/use-query";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { DialogButton, DialogFooter } from "../ui/dialog";
import { Input, Select } from "../ui/field";
import { Loaded } from "../ui/loaded";
import { Badge, ErrorNotice } from "../ui/notice";
import { RemoveButton } from "../ui/remove-button";
import { Table } from "../ui/table";
import { ConfirmRole, type RoleChange } from "./confirm-role";
import { SessionContext } from "./session";
import { ShownOnce } from "./shown-once";

export const ROLE_OPTIONS = ROLES.map(
  (role) => [role, `${capitalised(role)}: ${ROLE_RIGHTS[role]}`] as const,
);
const LINK_HINT =
  "Pass it on. It sets their password once, within three days. With single sign-on, they need no password.";

export function People(): ReactNode {
  const { hasAccounts, user } = use(SessionContext)!;
  const isFirst = !hasAccounts;
  const [pending, setPending] = useState<RoleChange>();
  const change = useAction(async (id: string, email: string, role: Role) => {
    setPending(undefined);
    const { effects } = await call("changeRole", { id, role, dryRun: true });
    if (effects.length > 0) setPending({ id, email, role, effects });
    else await call("changeRole", { id, role });
  });
  const title = isFirst ? "Make your admin account" : "Add a person";
  return (
    <Card
      title="People"
      about={
        isFirst && "Alone on this machine, you need no sign-in. Once there is an account, everyone does."
      }
      actions={
        <DialogButton icon={Plus} text={title} title={title}>
          {(close) => (isFirst ? <FirstAdminForm close={close} /> : <PersonForm close={close} />)}
        </DialogButton>
      }
    >
      <ErrorNotice error={change.error} />
      {pending && <ConfirmRole change={pending} close={() => setPending(undefined)} />}
      <Loaded query={useQuery("listUsers", {})}>
        {({ items }) =>
          items.length > 0 && (
            <Table
              label="People"
              rows={items}
              keyOf={({ id }) => id}
              columns={[
                {
                  header: "Person",
                  cell: ({ email, name, isInvited }) => (
                    <>
                      {email} <span className="caption">{name}</span> {isInvited && <Badge>Invited</Badge>}
                    </>
                  ),
                },
                {
                  header: "Role",
                  cell: ({ id, email, role }) => (
                    <Select
                      label={`Role of ${email}`}
                      hideLabel
                      className="w-28"
                      value={role}
                      options={ROLES.map((value) => [value, capitalised(value)])}
                      onChange={(value) => change.run(id, email, value)}
                    />
                  ),
                },
                {
                  header: "Actions",
                  kind: "actions",
                  cell: ({ id, email }) => (
                    <>
                      <DialogButton
                        icon={KeyRound}
                        // One's own reset would end this session before the link was seen.
                        disabled={email === user?.name}
                        label={`New password for ${email}`}
                        title={`New password for ${email}`}
                      >
                        {(close) => <NewLink id={id} close={close} />}
                      </DialogButton>
                      <RemoveButton operation="deleteUser" id={id} verb="Remove" subject={email} />
                    </>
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

const FIRST_ADMIN = userSchema.omit({ role: true }).extend({ password: newPassword });

function FirstAdminForm({ close }: { close: () => void }): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(FIRST_ADMIN, { email: "", password: "" }, (admin) =>
    call("createUser", { ...admin, role: "admin" })
      .then(() => call("signIn", { email: admin.email, password: admin.password }))
      .then(close),
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input
        label="Email address"
        type="email"
        autoComplete="username"
        fault={faultAt("email")}
        {...form.register("email")}
      />
      <Input
        label="New password"
        type="password"
        autoComplete="new-password"
        hint="At least 12 characters"
        fault={faultAt("password")}
        {...form.register("password")}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Make account
        </Button>
      </DialogFooter>
    </form>
  );
}

function PersonForm({ close }: { close: () => void }): ReactNode {
  const [link, setLink] = useState<string | null>(null);
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    userSchema,
    { email: "", name: "", role: "planner" },
    (user) => call("createUser", user),
    (saved) => setLink(saved.link),
  );
  if (link) return <ShownOnce label="Their link" secret={link} hint={LINK_HINT} close={close} />;
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input label="Email address" type="email" fault={faultAt("email")} {...form.register("email")} />
      <Input label="Name" hint="Optional" fault={faultAt("name")} {...form.register("name")} />
      <Controller
        control={form.control}
        name="role"
        render={({ field: { value, onChange } }) => (
          <Select label="Role" options={ROLE_OPTIONS} value={value} onChange={onChange} />
        )}
      />
      <DialogFooter error={faultAt("root")} onCancel={close}>
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Add person
        </Button>
      </DialogFooter>
    </form>
  );
}

function NewLink({ id, close }: { id: string; close: () => void }): ReactNode {
  const [link, setLink] = useState<string | null>(null);
  const make = useAction(async () => setLink((await call("resetPassword", { id })).link));
  if (link) return <ShownOnce label="Their link" secret={link} hint={LINK_HINT} close={close} />;
  return (
    <>
      <p>
        You get a one-time link to pass on. They are signed out, and their present password stops working at
        once.
      </p>
      <DialogFooter error={make.error} onCancel={close}>
        <Button variant="primary" isBusy={make.isBusy} onClick={() => make.run()}>
          Make link
        </Button>
      </DialogFooter>
    </>
  );
}
