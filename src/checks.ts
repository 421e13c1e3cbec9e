import { backendsOf } from "./assembly.js";
import { messageOf } from "./errors/carrel-error.js";
import type { Backends } from "./machines/backends.js";
import type { RecordedPlace } from "./machines/ledger.js";
import { explain, type MailServer, openMailServer } from "./notify/mail-server.js";
import type { Site } from "./site.js";
import { SECOND } from "./time/clock.js";
import { counted } from "./time/words.js";

const PATIENCE = 20 * SECOND;

/** One thing that was tested. A note is no failure. */
export interface Finding {
	verdict: "ok" | "note" | "failed";
	subject: string;
	text: string;
}

type Outcome = { findings: string } | { problem: string };

const findingOf = (subject: string, outcome: Outcome): Finding =>
	"problem" in outcome
		? { verdict: "failed", subject, text: outcome.problem }
		: { verdict: "ok", subject, text: outcome.findings };

/** Tests all of a site at once, and gives the findings in a fixed order. */
export async function* checkSite(site: Site): AsyncGenerator<Finding> {
	const { auth, lab } = site;
	const backends = backendsOf(site);
	const methods = auth.methods.all.map(async ({ id }) =>
		findingOf(`Sign-in method ${id}`, await auth.methods.check(id)),
	);
	const places = lab.ledger
		.places()
		.filter(({ place }) => place.backend !== "booking")
		.map((at) => checkPlace(backends, at));
	const mail = checkMail(site);
	try {
		yield* checkSettings(site);
		yield* [...methods, mail, ...places];
	} finally {
		backends.close();
	}
}

function* checkSettings({ settings, secrets, auth }: Site): Generator<Finding> {
	const { public_url: url, trusted_proxies: proxies, host } = settings.server;
	const note = (text: string): Finding => ({ verdict: "note", subject: "Settings", text });
	yield { verdict: "ok", subject: "Settings", text: "carrel.toml and secrets.toml can be read." };
	if (auth.firstAdmin.isNeeded()) yield note('There is no admin yet. Start Carrel, or see "carrel user add --help".');
	if (url && proxies.length === 0) {
		yield note("If a proxy stands in front, list its address in server.trusted_proxies, or all users share it.");
	}
	if (!url?.startsWith("https:") && !["127.0.0.1", "::1", "localhost"].includes(host)) {
		yield note("Passwords cross the network in the clear. Put a proxy with HTTPS in front, and set server.public_url.");
	}
	if (!url && auth.methods.all.some(({ kind }) => kind === "redirect")) {
		yield note("Set server.public_url, so that providers always send people back to the same address.");
	}
	for (const id of Object.keys(secrets.auth).filter((one) => !settings.auth.some((method) => method.id === one))) {
		yield note(`secrets.toml has [auth.${id}], and no method has that id.`);
	}
}

async function checkMail(site: Site): Promise<Finding> {
	const { isOn, waiting } = site.lab.notices.mail;
	if (!isOn) return { verdict: "note", subject: "Mail", text: "None is sent, as mail.host is not set." };
	const { host, port, security, username } = site.settings.mail;
	const queue = waiting > 0 ? ` The outbox holds ${counted(waiting, "message")}.` : "";
	let server: MailServer | undefined;
	try {
		server = await openMailServer(site, AbortSignal.timeout(PATIENCE));
		await server.verify();
		const how = `${security === "none" ? "without encryption" : "over TLS"}${username ? `, and lets ${username} in` : ""}`;
		return findingOf("Mail", { findings: `${host} answers on port ${port} ${how}.${queue}` });
	} catch (error) {
		return findingOf("Mail", { problem: explain(error) + queue });
	} finally {
		server?.close();
	}
}

async function checkPlace(backends: Backends, { place, computerId }: RecordedPlace): Promise<Finding> {
	const controller = new AbortController();
	let timer: NodeJS.Timeout | undefined;
	const late = new Promise<never>((_, reject) => {
		timer = setTimeout(reject, PATIENCE, new Error(`It did not answer within ${PATIENCE / SECOND} s.`));
	});
	const outcome = await Promise.race([late, backends(place).then((one) => one.check(controller.signal))]).then(
		(findings = ""): Outcome => ({ findings }),
		(error: unknown): Outcome => ({ problem: messageOf(error) }),
	);
	clearTimeout(timer);
	controller.abort();
	return findingOf(`${computerId === undefined ? "Host" : "Lab computer"} ${place.name}`, outcome);
}
