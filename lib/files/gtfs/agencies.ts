import type { Feed } from "./feed";

export interface Agency {
  id: string;
  name: string;
  timeZone: string;
}

/** A route's agency by its id. A feed of one agency need not give ids. */
export async function readAgencies(feed: Feed): Promise<(id: string) => Agency> {
  const agencies = new Map<string, Agency>();
  await feed.read("agency.txt", [], (row) => {
    const id = row("agency_id");
    agencies.set(id, { id, name: row("agency_name") || id, timeZone: row("agency_timezone") });
  });
  const [first] = agencies.values();
  return (id) =>
    agencies.get(id) ??
    (id === "" && agencies.size === 1 ? first! : { id, name: id, timeZone: first?.timeZone ?? "" });
}
