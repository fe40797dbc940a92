"use client";
import type { ReactNode } from "react";
import { Button } from "@/components/ui/button";
import { Empty } from "@/components/ui/empty";

export default function PageError({ error, reset }: { error: Error; reset: () => void }): ReactNode {
  return (
    <Empty title="This page could not be shown" actions={<Button onClick={reset}>Try again</Button>}>
      {error.message}
    </Empty>
  );
}
