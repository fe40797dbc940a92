"use client";
import { setNonce } from "get-nonce";
import { BookOpen, Settings, SunMoon } from "lucide-react";
import { ThemeProvider, useTheme } from "next-themes";
import Link from "next/link";
import { usePathname } from "next/navigation";
import { useEffect, type ReactNode } from "react";
import { AccountButton } from "../access/account-button";
import { SessionContext } from "../access/session";
import { SignIn } from "../access/sign-in";
import { useQuery } from "../api/use-query";
import { showMoneyIn } from "../format";
import { followClock } from "../operator-clock";
import { Button, ButtonLink } from "../ui/button";
import { Loading } from "../ui/loaded";
import { ErrorNotice } from "../ui/notice";
import { Tabs } from "../ui/tabs";
import { Search } from "./search";
import { useHasNetwork } from "./use-has-network";

/** Each place, with its pages. The first is where it opens. */
const PLACES: [name: string, pages: [href: string, name?: string][]][] = [
  ["Today", [["/"], ["/departure"]]],
  ["Compare", [["/compare"]]],
  ["Network", [["/network"]]],
  [
    "Plans",
    [
      ["/plans", "All plans"],
      ["/runs", "Runs and schedules"],
    ],
  ],
  [
    "Results",
    [
      ["/results", "Past departures"],
      ["/backtest", "Backtests"],
    ],
  ],
  [
    "Data",
    [
      ["/trains", "Trains"],
      ["/routes", "Routes"],
      ["/stations", "Stations"],
      ["/calendar", "Calendar"],
      ["/import", "Import"],
      ["/bookings"],
    ],
  ],
];

/** A page may stay open past midnight. */
const CLOCK_POLL_MS = 60_000;

export function Shell({ nonce, children }: { nonce: string; children: ReactNode }): ReactNode {
  const section = `/${usePathname().split("/")[1]}`;
  const { data: session, error } = useQuery("getSession", {});
  const currency = useQuery("getCurrency", session?.user ? {} : null);
  const clock = useQuery("getClock", session?.user ? {} : null, { pollMs: () => CLOCK_POLL_MS });
  const hasNetwork = useHasNetwork(Boolean(session?.user));
  const [place, pages = []] = PLACES.find(([, own]) => own.some(([href]) => href === section)) ?? [];
  const subpages = pages.flatMap(([href, text]) => (text ? { href, text, isCurrent: href === section } : []));
  // Only an operator with such bookings sees their tab.
  const unread = useQuery("listRejectedBookings", session?.user && place === "Data" ? { pageSize: 1 } : null)
    .data?.total;
  if (unread || section === "/bookings")
    subpages.push({ href: "/bookings", text: "Rejected bookings", isCurrent: section === "/bookings" });
  showMoneyIn(currency.data?.currency ?? null);
  if (clock.data) followClock(clock.data);
  const failure = error ?? clock.error;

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
                ? PLACES.filter(([text]) => text !== "Network" || hasNetwork).map(([text, own]) => ({
                    href: own[0]![0],
                    text,
                    isCurrent: text === place,
                  }))
                : []
            }
          />
          {session?.user && hasNetwork && <Search />}
          <ButtonLink icon={BookOpen} label="Manual" href="/manual" />
          {session?.user && <ButtonLink icon={Settings} label="Settings and team" href="/team" />}
          <ThemeButton />
          {session?.needsSignIn && session.user && <AccountButton user={session.user} />}
        </div>
        {session?.user && subpages.length > 0 && (
          <div className="border-line border-t">
            <Tabs label={place!} className="mx-auto max-w-[1600px] px-4 lg:px-6" tabs={subpages} />
          </div>
        )}
      </header>
      <main id="content" className="mx-auto max-w-[1600px] px-4 py-4 lg:px-6 print:p-0">
        <SessionContext value={session}>
          {!session || (session.user && (!clock.data || (!currency.data && !currency.error))) ? (
            failure ? (
              <ErrorNotice error={failure} />
            ) : (
              <Loading />
            )
          ) : session.user || section === "/welcome" || section === "/manual" ? (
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
