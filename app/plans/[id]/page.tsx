import type { ReactNode } from "react";
import { pageId, type IdProps } from "@/app/page-id";
import { PlanScreen } from "@/components/plans/plan-screen";

export const metadata = { title: "Plan" };

export default async function Page(props: IdProps): Promise<ReactNode> {
  return <PlanScreen id={await pageId(props)} />;
}
