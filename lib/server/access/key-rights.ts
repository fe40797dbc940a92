import { roleSchema } from "@/lib/schemas/access";
import { covers, type Role } from "@/lib/schemas/roles";
import type { Store } from "../db/database";
import type { ApiKey } from "../generated/client";
import { LOCAL_USER } from "../operation/actor";

interface KeyRights {
  currentRole: Role;
  /** Null if they were removed and nothing recorded who they were. */
  madeBy: string | null;
  isMakerRemoved: boolean;
}

/** A key acts with its scope or its maker's role, whichever is less. */
export function roleOfKey(key: ApiKey, makerRole: string): Role {
  const [scope, limit] = [roleSchema.parse(key.role), roleSchema.parse(makerRole)];
  return covers(limit, scope) ? scope : limit;
}

/** A key whose maker has been removed goes on working, limited by the last role that they had. */
export async function rightsOfKey({ db }: Store, key: ApiKey): Promise<KeyRights> {
  if (key.madeBy === LOCAL_USER.person)
    return { currentRole: roleOfKey(key, LOCAL_USER.role), madeBy: LOCAL_USER.name, isMakerRemoved: false };
  const maker = await db.user.findUnique({ where: { id: key.madeBy } });
  if (maker) return { currentRole: roleOfKey(key, maker.role), madeBy: maker.email, isMakerRemoved: false };
  // The maker may have been removed since the caller read the key, so its row is read again.
  const { removedMakerEmail, removedMakerRole } = await db.apiKey.findUniqueOrThrow({
    where: { id: key.id },
  });
  return {
    currentRole: roleOfKey(key, removedMakerRole ?? key.role),
    madeBy: removedMakerEmail,
    isMakerRemoved: true,
  };
}
