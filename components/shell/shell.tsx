"use client";
import { setNonce } from "get-nonce";
import { SunMoon } from "lucide-react";
import { ThemeProvider, useTheme } from "next-themes";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { useEffect, type ReactNode } from "react";
import { AccountButton } from "../access/account-button";
import { SessionContext } from "../access/session";
import { SignIn } from "../access/sign-in";
import { useQuery } from "../api/use-query";
import { Button } from "../ui/button";
import { Loading } from "../ui/loaded";
import { ErrorNotice } from "../ui/notice";
import { Tabs } from "../ui/tabs";

const SECTIONS = [
  ["/", "Fleet"],
  ["/compare", "Compare"],
  ["/backtest", "Backtest"],
  ["/plans", "Plans"],
  ["/runs", "Runs"],
  ["/trains", "Trains"],
  ["/routes", "Routes"],
  ["/stations", "Stations"],
  ["/calendar", "Calendar"],
  ["/import", "Import"],
  ["/team", "Team"],
] as const;

export function Shell({ nonce, children }: { nonce: string; children: ReactNode }): ReactNode {
  const section = `/${usePathname().split("/")[1]}`;
  const { data: session, error } = useQuery("getSession", {});
  // Dialogs add a style sheet, which the content security policy allows only with this.
  useEffect(() => setNonce(nonce), [nonce]);
  return (
    <ThemeProvider attribute="class" enableColorScheme={false} nonce={nonce}>
      <a href="#content" className="bg-card sr-only z-50 rounded focus:not-sr-only focus:absolute focus:p-3">
        Skip to content
      </a>
      <header className="border-line bg-card border-b print:hidden">
        <div className="mx-auto flex min-h-12 max-w-[1600px] flex-wrap items-center gap-1 px-4 lg:px-6">
          <Link
            href="/"
            prefetch={false}
            className="text-accent mr-auto pr-3 text-base font-bold tracking-tight"
          >
            RailQuota
          </Link>
          <Tabs
            label="Main"
            className="self-stretch max-md:order-last max-md:w-full md:flex-1"
            tabs={
              session?.user
                ? SECTIONS.map(([href, text]) => ({ href, text, isCurrent: href === section }))
                : []
            }
          />
          <ThemeButton />
          {session?.needsSignIn && session.user && <AccountButton user={session.user} />}
        </div>
      </header>
      <main id="content" className="mx-auto max-w-[1600px] px-4 py-5 lg:px-6 print:p-0">
        <SessionContext value={session}>
          {!session ? (
            error ? (
              <ErrorNotice error={error} />
            ) : (
              <Loading />
            )
          ) : session.user || section === "/welcome" ? (
            children
          ) : (
            <SignIn session={session} />
          )}
        </SessionContext>
      </main>
    </ThemeProvider>
  );
}

function ThemeButton(): ReactNode {
  const { resolvedTheme, setTheme } = useTheme();
  return (
    <Button
      icon={SunMoon}
      label="Switch between light and dark"
      onClick={() => setTheme(resolvedTheme === "dark" ? "light" : "dark")}
    />
  );
}
