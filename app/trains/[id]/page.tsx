import type { ReactNode } from "react";
import { pageId, type IdProps } from "@/app/page-id";
import { TrainScreen } from "@/components/trains/train-screen";

export const metadata = { title: "Train" };

export default async function Page(props: IdProps): Promise<ReactNode> {
  return <TrainScreen id={await pageId(props)} />;
}
