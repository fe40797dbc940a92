import type { ReactNode } from "react";
import { pageId, type IdProps } from "@/app/page-id";
import { RouteScreen } from "@/components/routes/route-screen";

export const metadata = { title: "Route" };

export default async function Page(props: IdProps): Promise<ReactNode> {
  return <RouteScreen id={await pageId(props)} />;
}
