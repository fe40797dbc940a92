import type { ReactNode } from "react";
import { pageId, type IdProps } from "@/app/page-id";
import { SeatChartScreen } from "@/components/seats/seat-chart-screen";

export const metadata = { title: "Seat chart" };

export default async function Page(props: IdProps): Promise<ReactNode> {
  return <SeatChartScreen id={await pageId(props)} />;
}
