import { matchesSecret } from "../auth/digest.js";
import { OPERATOR } from "../lab/manage/authority.js";
import { within } from "../networks.js";
import type { Services } from "../web/services.js";
import type { Http } from "../web/visit.js";

/** Answers `/metrics`, for those whom `[metrics]` lets read it. */
export async function serveMetrics(http: Http, services: Services): Promise<Response> {
	const { headers } = services.mount;
	const { token, networks } = services.settings.metrics;
	if (!token && networks.length === 0) {
		return http.text("Metrics are off. Set token or networks under [metrics] in carrel.toml.\n", 404, headers);
	}
	if (networks.length > 0 && !within(networks)(provenAddress(http, services) ?? "")) {
		const advice = "Behind a proxy, that must be in server.trusted_proxies and send X-Forwarded-For.";
		return http.text(`Your address is not in metrics.networks. ${advice}\n`, 403, headers);
	}
	const [, sent = ""] = /^Bearer +(.*)$/i.exec(http.req.header("Authorization") ?? "") ?? [];
	if (token && !matchesSecret(sent, token)) {
		const challenge = { ...headers, "WWW-Authenticate": "Bearer" };
		return http.text('Send metrics.token as "Authorization: Bearer TOKEN".\n', 401, challenge);
	}

	const { exposition } = await import("./prometheus.js");
	const { text, type } = await exposition(services.lab.as(OPERATOR).reports);
	return http.body(text, 200, { ...headers, "Content-Type": type });
}

/** Who a request is from. Unknown if a proxy passed it on that cannot be believed, whose own address would let anyone in. */
function provenAddress({ req, env }: Http, { mount, settings }: Services): string | undefined {
	const peer = env?.incoming?.socket.remoteAddress ?? "";
	const forwardedFor = req.header("X-Forwarded-For");
	if (forwardedFor && within(settings.server.trusted_proxies)(peer)) return mount.clientAddress(peer, forwardedFor);
	const signsOfProxy = ["X-Forwarded-For", "X-Forwarded-Proto", "X-Forwarded-Host", "X-Real-IP", "Forwarded", "Via"];
	return signsOfProxy.some((name) => req.header(name) !== undefined) ? undefined : peer;
}
