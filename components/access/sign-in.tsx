import { useSearchParams } from "next/navigation";
import { useEffect, useState, type ReactNode } from "react";
import { signInSchema } from "@/lib/schemas/access";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useApiForm } from "../api/use-api-form";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Input } from "../ui/field";
import { ErrorNotice, Notice } from "../ui/notice";
import type { Session } from "./session";
import { wasSignedIn } from "./session-memory";
import { explainRefusal } from "./single-sign-on-errors";

export function Doorway({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Card className="mx-auto mt-[8vh] max-w-sm gap-4 p-6">
      <h1 className="text-xl font-semibold">{title}</h1>
      {children}
    </Card>
  );
}

export function SignIn({ session }: { session: Session }): ReactNode {
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    signInSchema,
    { email: "", password: "" },
    (values) => call("signIn", values),
  );
  const [refusal] = useState(useSearchParams().get("error"));
  // Left in the address, it would be shown again at the next sign-in.
  useEffect(() => {
    if (refusal) history.replaceState(null, "", location.pathname);
  }, [refusal]);
  const [hasEnded] = useState(wasSignedIn);
  const elsewhere = useAction(
    async () =>
      location.assign((await call("startSingleSignOn", { back: location.pathname + location.search })).url),
    { refresh: false },
  );
  return (
    <Doorway title="Sign in">
      {hasEnded && session.hasAccounts && !refusal && (
        <Notice>Your session has ended. Sign in again to go on.</Notice>
      )}
      {!session.hasAccounts && (
        <Notice>
          There is no account yet. Open the link that RailQuota printed when it started, or run{" "}
          <code>railquota user add</code>.
        </Notice>
      )}
      <form className="stack" noValidate onSubmit={onSubmit}>
        <Input
          label="Email address"
          type="email"
          autoComplete="username"
          fault={faultAt("email")}
          {...form.register("email")}
        />
        <Input
          label="Password"
          type="password"
          autoComplete="current-password"
          fault={faultAt("password")}
          {...form.register("password")}
        />
        <ErrorNotice error={faultAt("root")} />
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Sign in
        </Button>
      </form>
      {session.hasSingleSignOn && (
        <Button isBusy={elsewhere.isBusy} onClick={() => elsewhere.run()}>
          Use single sign-on
        </Button>
      )}
      <ErrorNotice
        error={elsewhere.error ?? (refusal && !elsewhere.isBusy ? explainRefusal(refusal) : undefined)}
      />
    </Doorway>
  );
}
