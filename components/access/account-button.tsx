import { CircleUser } from "lucide-react";
import { useEffect, useState, type ReactNode } from "react";
import { passwordChangeSchema } from "@/lib/schemas/access";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useApiForm } from "../api/use-api-form";
import { Button } from "../ui/button";
import { DialogButton } from "../ui/dialog";
import { Disclosure } from "../ui/disclosure";
import { Input } from "../ui/field";
import { ErrorNotice, Notice } from "../ui/notice";
import type { Session } from "./session";
import { noteSignedIn } from "./session-memory";

export function AccountButton({ user }: { user: NonNullable<Session["user"]> }): ReactNode {
  useEffect(() => noteSignedIn(true), []);
  const signOut = useAction(
    async () => {
      await call("signOut", {});
      noteSignedIn(false);
      location.reload();
    },
    { refresh: false },
  );
  return (
    <DialogButton icon={CircleUser} label="Your account" title={`${user.name}, ${user.role}`}>
      {() => (
        <>
          <Disclosure summary="Change your password">
            <PasswordForm />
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

function PasswordForm(): ReactNode {
  const [isChanged, setChanged] = useState(false);
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    passwordChangeSchema,
    { password: "", newPassword: "" },
    (values) => call("changePassword", values),
    () => setChanged(true),
  );
  if (isChanged)
    return (
      <Notice tone="good">
        Your password has been changed. You stay signed in here, and are signed out everywhere else.
      </Notice>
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
        hint="At least 12 characters"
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
