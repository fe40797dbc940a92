import type { IncomingHttpHeaders } from "node:http";
import { isIP } from "node:net";
import { hostname as machineName } from "node:os";
import { isLoopback, publicUrl } from "@/lib/runtime/access-settings";
import { listenAddress } from "@/lib/runtime/settings";

/** A name that someone else controls can be pointed at this machine. A bare address cannot. */
function isOwnHost(host: string): boolean {
  if (!/^[\w.:[\]-]+$/.test(host) || !URL.canParse(`http://${host}`)) return false;
  const { hostname } = new URL(`http://${host}`);
  const listening = listenAddress().host.toLowerCase();
  if (isLoopback(hostname) || hostname === publicUrl()?.hostname) return true;
  return (
    !isLoopback(listening) &&
    (isIP(hostname.replace(/[[\]]/g, "")) !== 0 ||
      [listening, machineName().toLowerCase()].includes(hostname))
  );
}

/** Why a request must be refused as another web page's doing, if it must. A link from elsewhere may open a page. */
export function foreignCause(
  method: string,
  isApi: boolean,
  headers: IncomingHttpHeaders,
): string | undefined {
  const { host = "", origin, "sec-fetch-site": site } = headers;
  if (!isOwnHost(host))
    return "RailQuota does not answer to this host name. If it is yours, set RAILQUOTA_PUBLIC_URL.";
  const isOwnOrigin = origin === undefined || [`http://${host}`, publicUrl()?.origin].includes(origin);
  const mayBeLinked = !isApi && method === "GET" && headers["sec-fetch-dest"] === "document";
  const isOwnSite = site === undefined || site === "same-origin" || site === "none";
  return isOwnOrigin && (isOwnSite || mayBeLinked) ? undefined : "Another web page cannot use RailQuota.";
}
