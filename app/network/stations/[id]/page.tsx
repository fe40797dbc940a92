import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { z } from "zod";
import type { IdProps } from "@/app/page-id";
import { StationScreen } from "@/components/network/station-screen";

export const metadata = { title: "Station" };

export default async function Page({ params }: IdProps): Promise<ReactNode> {
  return <StationScreen id={z.uuid().safeParse((await params).id).data ?? notFound()} />;
}
