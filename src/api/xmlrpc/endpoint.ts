import type { Context } from "hono";
import type { Services } from "../../web/services.js";
import type { Env } from "../../web/visit.js";

export async function serveXmlRpc(http: Context<Env>, _services: Services): Promise<Response> {
	return http.notFound();
}
