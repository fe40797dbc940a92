import { CircleUser } from "lucide-react";
import type { ReactNode } from "react";
import { passwordChangeSchema } from "@/lib/schemas/access";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useApiForm } from "../api/use-api-form";
import { Button } from "../ui/button";
import { DialogButton } from "../ui/dialog";
import { Disclosure } from "../ui/disclosure";
import { Input } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import type { Session } from "./session";

export function AccountButton({ user }: { user: NonNullable<Session["user"]> }): ReactNode {
  const signOut = useAction(() => call("signOut", {}).then(() => location.reload()), { refresh: false });
  return (
    <DialogButton icon={CircleUser} label="Your account" title={`${user.name}, ${user.role}`}>
      {(close) => (
        <>
          <Disclosure summary="Change your password">
            <PasswordForm close={close} />
          </Disclosure>
          <ErrorNotice error={signOut.error} />
          <Button className="self-end" onClick={() => signOut.run()}>
            Sign out
          </Button>
        </>
      )}
    </DialogButton>
  );
}

function PasswordForm({ close }: { close: () => void }): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    passwordChangeSchema,
    { password: "", newPassword: "" },
    (values) => call("changePassword", values),
    close,
  );
  return (
    <form className="stack" noValidate onSubmit={onSubmit}>
      <Input
        label="Present password"
        type="password"
        autoComplete="current-password"
        fault={faultAt("password")}
        {...form.register("password")}
      />
      <Input
        label="New password"
        type="password"
        autoComplete="new-password"
        fault={faultAt("newPassword")}
        {...form.register("newPassword")}
      />
      <ErrorNotice error={faultAt("root")} />
      <Button type="submit" variant="primary" className="self-start" isBusy={isBusy}>
        Change password
      </Button>
    </form>
  );
}
