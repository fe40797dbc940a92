"use client";
import { SunMoon } from "lucide-react";
import { ThemeProvider, useTheme } from "next-themes";
import Link from "next/link";
import { usePathname } from "next/navigation";
import type { ReactNode } from "react";
import { Button } from "../ui/button";
import { Tabs } from "../ui/tabs";

const SECTIONS = [
  ["/trains", "Trains"],
  ["/compare", "Compare"],
  ["/backtest", "Backtest"],
  ["/plans", "Plans"],
  ["/routes", "Routes"],
  ["/stations", "Stations"],
  ["/import", "Import"],
] as const;

export function Shell({ children }: { children: ReactNode }): ReactNode {
  const section = `/${usePathname().split("/")[1]}`;
  return (
    <ThemeProvider attribute="class" enableColorScheme={false}>
      <a href="#content" className="bg-card sr-only z-50 rounded focus:not-sr-only focus:absolute focus:p-3">
        Skip to content
      </a>
      <header className="border-line bg-card border-b print:hidden">
        <div className="mx-auto flex h-12 max-w-[1600px] items-center gap-4 px-4 lg:px-6">
          <Link href="/" prefetch={false} className="text-accent text-base font-bold tracking-tight">
            RailQuota
          </Link>
          <Tabs
            label="Main"
            className="flex-1 self-stretch"
            tabs={SECTIONS.map(([href, text]) => ({ href, text, isCurrent: href === section }))}
          />
          <ThemeButton />
        </div>
      </header>
      <main id="content" className="mx-auto max-w-[1600px] px-4 py-5 lg:px-6 print:p-0">
        {children}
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
