import { createContext, use, type ReactNode } from "react";
import { covers, type Role } from "@/lib/schemas/roles";
import type { OutputOf } from "../api/client";

export type Session = OutputOf<"getSession">;

export const SessionContext = createContext<Session | undefined>(undefined);

/** Only for what the screens offer. The server decides. */
export function useMay(needed: Role | undefined): boolean {
  const role = use(SessionContext)?.user?.role;
  return needed === undefined || (role !== undefined && covers(role, needed));
}

export function ForRole({
  role,
  otherwise,
  children,
}: {
  role: Role;
  otherwise?: ReactNode;
  children: ReactNode;
}): ReactNode {
  return useMay(role) ? children : otherwise;
}
