/** Each role may do all that those before it may. */
export const ROLES = ["viewer", "planner", "approver", "admin"] as const;
export type Role = (typeof ROLES)[number];

export const ROLE_RIGHTS: Record<Role, string> = {
  viewer: "sees and downloads everything",
  planner: "also imports, edits and saves drafts",
  approver: "also publishes plans",
  admin: "also manages people and keys",
};

export function covers(role: Role, needed: Role): boolean {
  return ROLES.indexOf(role) >= ROLES.indexOf(needed);
}
