import { Hono } from "hono";
import { getPath } from "hono/utils/url";
import { assetAt } from "./web/assets.js";
import { serveMode } from "./web/front-controller.js";
import { acceptsGzip, PICTURE_POLICY } from "./web/headers.js";
import { skinAssetAt } from "./web/looks.js";
import type { Registry } from "./web/registry.js";
import type { Services } from "./web/services.js";
import { type Env, Visit } from "./web/visit.js";

const VCL_PATHS = ["/", "/index.php"];
const VCL_MODES = ["xmlrpccall", "xmlrpcaffiliations"];

/** The web application: assets, the health check, the APIs, and the front controller for every other address. */
export function createApp(services: Services, registry: Registry): Hono<Env> {
	const app = new Hono<Env>({ getPath: (request) => services.mount.inward(getPath(request)) });

	app.get("/healthz", (http) => {
		services.db.$client.pragma("user_version");
		return http.text("ok\n", 200, services.mount.headers);
	});

	app.get("/static/*", async (http, next) => {
		const found = assetAt(http.req.path) ?? skinAssetAt(services.lab.skins, http.req.path);
		if (!found) return next();
		const gzip = acceptsGzip(http);
		return http.body(gzip ? found.gzipped : found.plain, 200, {
			...services.mount.headers,
			...(found.type.startsWith("image/") && { "Content-Security-Policy": PICTURE_POLICY }),
			"Content-Type": found.type,
			"Cache-Control": "public, max-age=31536000, immutable",
			Vary: "Accept-Encoding",
			...(gzip && { "Content-Encoding": "gzip" }),
		});
	});

	app.get("/metrics", async (http) => (await import("./api/metrics.js")).serveMetrics(http, services));
	app.all("/api/v1/*", async (http) => (await import("./api/json/endpoint.js")).serveJson(http, services));

	app.all("*", async (http) => {
		if (VCL_PATHS.includes(http.req.path) && VCL_MODES.includes(http.req.query("mode") ?? "")) {
			return (await import("./api/xmlrpc/endpoint.js")).serveXmlRpc(http, services);
		}
		const began = performance.now();
		const visit = new Visit(http, services, registry);
		const response = await serveMode(visit);
		const facts = { request: visit.id, mode: visit.mode?.name, user: visit.signIn?.user.id, status: response.status };
		services.log.debug({ ...facts, milliseconds: Math.round(performance.now() - began) }, "Answered");
		return response;
	});

	return app;
}
