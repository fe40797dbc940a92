"use client";
import type { ReactNode } from "react";
import { ButtonLink } from "@/components/ui/button";
import { Empty } from "@/components/ui/empty";

export default function NotFound(): ReactNode {
  return (
    <Empty title="There is no such page" actions={<ButtonLink href="/">Go to the start</ButtonLink>}>
      Check the address.
    </Empty>
  );
}
