import { notFound } from "next/navigation";
import { id } from "@/lib/schemas/common";

export interface IdProps {
  params: Promise<{ id: string }>;
}

export async function pageId({ params }: IdProps): Promise<number> {
  return id.safeParse(Number((await params).id)).data ?? notFound();
}
