import { networks, table, text } from "./values.js";

/** The `[metrics]` table. */
export const metricsSchema = table({
	token: text.regex(/^[!-~]{16,}$/, "must be 16 or more ASCII characters, with no spaces").optional(),
	networks: networks.default([]),
}).prefault({});

/** Its part of a new `carrel.toml`. */
export const metricsTemplate = `# Who may read /metrics, the figures for Prometheus. With neither key, nobody may. With both, a request must meet both.
[metrics]
# To be sent as "Authorization: Bearer TOKEN". "openssl rand -hex 16" makes one.
# token = ""
# Behind a proxy, this needs server.trusted_proxies.
# networks = ["10.0.0.0/24"]
`;
