import { once } from "node:events";
import { readFile } from "node:fs/promises";
import { connect } from "node:net";
import { resolve } from "node:path";
import type { SMTPTransportGetSocketCallback } from "nodemailer/lib/smtp-transport";
import type { Secrets } from "../config/secrets.js";
import type { Settings } from "../config/settings.js";
import { messageOf } from "../errors/carrel-error.js";
import { SECOND } from "../time/clock.js";

const PATIENCE = 15 * SECOND;

/** What says where a site's mail goes. */
export interface MailAccess {
	folder: string;
	settings: Settings;
	secrets: Secrets;
}

export interface Message {
	/** The same at each try, so that a mailbox can drop a second copy. */
	id: string;
	date: Date;
	to: { name: string; address: string };
	subject: string;
	text: string;
}

/** One visit to the mail server. It connects when it is first used. */
export interface MailServer {
	send(message: Message): Promise<unknown>;
	/** Connects and signs in, and sends nothing. */
	verify(): Promise<unknown>;
	close(): void;
}

/** Gets ready to talk to the site's SMTP server. The signal cuts whatever is under way. */
export async function openMailServer(access: MailAccess, signal: AbortSignal): Promise<MailServer> {
	const { host = "", port, security, ca_file, username, from = "", reply_to } = access.settings.mail;
	const { password } = access.secrets.mail;
	if (username && password === undefined)
		throw new Error("mail.username is set, but secrets.toml has no [mail] password");
	const { createTransport } = await import("nodemailer");
	const transport = createTransport({
		...{ host, port, pool: true, maxConnections: 1, maxRequeues: 0 },
		...{ secure: security === "tls", requireTLS: security === "starttls", ignoreTLS: security === "none" },
		...{ connectionTimeout: PATIENCE, greetingTimeout: PATIENCE, socketTimeout: 8 * PATIENCE },
		...(ca_file && { tls: { ca: await readFile(resolve(access.folder, ca_file)) } }),
		...(username && { auth: { user: username, pass: password }, forceAuth: true }),
		// The library cannot cut a connection of its own, and a silent server would hold up a restart.
		getSocket(_options: unknown, give: SMTPTransportGetSocketCallback) {
			const connection = connect({ host, port, signal }).on("error", () => {});
			const timer = setTimeout(() => connection.destroy(new Error("No answer in time")), PATIENCE);
			once(connection, "connect")
				.finally(() => clearTimeout(timer))
				.then(() => give(null, { connection }), give);
		},
	});
	return {
		send: ({ id, ...message }) =>
			transport.sendMail({
				...message,
				from: { name: access.settings.site.name, address: from },
				replyTo: reply_to,
				messageId: `<${id}@${from.split("@")[1]}>`,
				headers: { "Auto-Submitted": "auto-generated", "X-Auto-Response-Suppress": "OOF, AutoReply" },
			}),
		verify: () => transport.verify(),
		close: () => transport.close(),
	};
}

interface SmtpError {
	code?: string;
	command?: string;
	responseCode?: number;
}

const SIGN_IN_FIRST = 530;
const CLOSING = 421;

/** Whether a failure is about the server as a whole, or about one message: for now, or for good. */
export function faultOf(error: unknown): "server" | "deferred" | "refused" {
	const { code, command = "", responseCode } = error as SmtpError;
	if (responseCode === undefined) return code === "EENVELOPE" ? "refused" : "server";
	if (!["RCPT TO", "DATA"].includes(command) || [SIGN_IN_FIRST, CLOSING].includes(responseCode)) return "server";
	return responseCode < 500 ? "deferred" : "refused";
}

const ADVICE: [RegExp, string][] = [
	[/EAUTH/, "Check mail.username, and the password under [mail] in secrets.toml."],
	[/ENOENT|EACCES|EISDIR/, "Check mail.ca_file."],
	[/altnames/, "Set mail.host to the name in the server's certificate."],
	[/certificate/i, "If your own authority signed it, name that authority's certificate in mail.ca_file."],
	[/ETLS|wrong version number|Greeting never/, 'Check mail.security: usually "starttls" on port 587, "tls" on 465.'],
	[/ECONNREFUSED|ENOTFOUND|EAI_AGAIN|UNREACH|No answer/, "Check mail.host and mail.port."],
];

/** A failure in words, with the setting to look at. */
export function explain(error: unknown): string {
	const message = messageOf(error).trim().replace(/\.$/, "");
	const advice = ADVICE.find(([sign]) => sign.test(`${(error as SmtpError).code} ${message}`))?.[1];
	return `${message}. ${advice ?? ""}`.trim();
}
