import type { ReactNode } from "react";
import { pageId, type IdProps } from "@/app/page-id";
import { RunScreen } from "@/components/runs/run-screen";

export const metadata = { title: "Run" };

export default async function Page(props: IdProps): Promise<ReactNode> {
  return <RunScreen id={await pageId(props)} />;
}
