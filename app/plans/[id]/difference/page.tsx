import type { ReactNode } from "react";
import { pageId, type IdProps } from "@/app/page-id";
import { DifferenceScreen } from "@/components/plans/difference-screen";

export const metadata = { title: "Difference" };

export default async function Page(props: IdProps): Promise<ReactNode> {
  return <DifferenceScreen id={await pageId(props)} />;
}
