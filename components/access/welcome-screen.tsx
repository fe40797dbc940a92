"use client";
import { useRouter } from "next/navigation";
import type { ReactNode } from "react";
import { invitationSchema } from "@/lib/schemas/access";
import { call } from "../api/client";
import { useApiForm } from "../api/use-api-form";
import { Button } from "../ui/button";
import { Input } from "../ui/field";
import { ErrorNotice } from "../ui/notice";
import { TextLink } from "../ui/text-link";
import { Doorway } from "./sign-in";

const FORM = invitationSchema.omit({ token: true });

export function WelcomeScreen(): ReactNode {
  const router = useRouter();
  const { form, onSubmit, faultAt, isBusy } = useApiForm(
    FORM,
    { email: "", name: "", password: "" },
    (values) => call("acceptInvitation", { ...values, token: location.hash.slice(1) }),
    () => router.replace("/"),
  );
  return (
    <Doorway title="Set your password">
      <form className="stack" noValidate onSubmit={onSubmit}>
        <Input
          label="Email address"
          type="email"
          autoComplete="username"
          fault={faultAt("email")}
          {...form.register("email")}
        />
        <Input
          label="Name"
          hint="Optional"
          autoComplete="name"
          fault={faultAt("name")}
          {...form.register("name")}
        />
        <Input
          label="New password"
          type="password"
          autoComplete="new-password"
          hint="At least 12 characters"
          fault={faultAt("password")}
          {...form.register("password")}
        />
        <ErrorNotice error={faultAt("root")} />
        <Button type="submit" variant="primary" isBusy={isBusy}>
          Set password and sign in
        </Button>
      </form>
      <p className="caption">
        Have a password already? <TextLink href="/">Sign in</TextLink>
      </p>
    </Doorway>
  );
}
