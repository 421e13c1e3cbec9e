import { once } from "node:events";
import { simpleParser } from "mailparser";
import { SMTPServer } from "smtp-server";
import { onTestFinished } from "vitest";

/** An SMTP server on loopback that keeps what it is sent. While `refusal` is set, it answers each recipient with that code. */
export async function smtpServer(options = {}) {
	const inbox = { mails: [], refusal: undefined };
	const server = new SMTPServer({
		authOptional: true,
		closeTimeout: 50,
		disableReverseLookup: true,
		onRcptTo: (_address, _session, done) =>
			done(inbox.refusal && Object.assign(new Error("Sample refusal"), { responseCode: inbox.refusal })),
		async onData(stream, { envelope, secure, user }, done) {
			const { subject, text, messageId, headers } = await simpleParser(stream);
			const to = envelope.rcptTo.map(({ address }) => address).join();
			inbox.mails.push({ to, subject, text, messageId, headers, secure, user });
			done();
		},
		...options,
	});
	server.on("error", () => {});
	await once(server.listen(0, "127.0.0.1"), "listening");
	onTestFinished(() => new Promise((closed) => server.close(closed)));
	const { port } = server.server.address();
	return Object.assign(inbox, {
		port,
		/** The lines of carrel.toml that send mail here. */
		settings: (more = 'mail.security = "none"') =>
			`server.public_url = "http://lab.test"\nmail.host = "127.0.0.1"\nmail.port = ${port}\nmail.from = "lab@example.edu"\n${more}\n`,
	});
}
