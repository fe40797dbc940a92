import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { MANUAL_PAGES, ManualPage } from "@/components/manual/manual-page";

export const metadata = { title: "Manual" };

export default async function Page({ params }: { params: Promise<{ page?: string[] }> }): Promise<ReactNode> {
  const name = (await params).page?.join("/") ?? "first-plan";
  if (!Object.hasOwn(MANUAL_PAGES, name)) notFound();
  const root = process.env.RAILQUOTA_ROOT ?? ".";
  const text = await readFile(join(/* turbopackIgnore: true */ root, "docs", `${name}.md`), "utf8");
  return <ManualPage name={name} text={text} />;
}
