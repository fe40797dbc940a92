import { useSearchParams } from "next/navigation";
import type { ReactNode } from "react";
import { signInSchema } from "@/lib/schemas/access";
import { call } from "../api/client";
import { useAction } from "../api/use-action";
import { useApiForm } from "../api/use-api-form";
import { Button } from "../ui/button";
import { Card } from "../ui/card";
import { Input } from "../ui/field";
import { ErrorNotice, Notice } from "../ui/notice";
import type { Session } from "./session";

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
  const elsewhere = useAction(
    async () =>
      location.assign(
        (
          await call("startSingleSignOn", {
            back: location.search.includes("error=") ? "/" : location.pathname + location.search,
          })
        ).url,
      ),
    { refresh: false },
  );
  const wasRefused = useSearchParams().has("error");
  return (
    <Doorway title="Sign in">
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
        error={
          elsewhere.error ??
          (wasRefused
            ? "Single sign-on did not let you in. An admin must add your address first, and your provider must have verified it."
            : undefined)
        }
      />
    </Doorway>
  );
}
