import { store } from "@/lib/server/database";
import { errorResponse } from "@/lib/server/http/error-response";

export async function GET(): Promise<Response> {
  try {
    await store().sql.query("SELECT 1");
    return Response.json({ status: "ok" });
  } catch (error) {
    return errorResponse(error);
  }
}
