import { z } from "zod";
import { table, text, whole } from "./values.js";

const address = text.regex(/^[^\s@<>,;"]+@[^\s@<>,;"]+$/, 'must be an address alone, such as "lab@example.edu"');

const defaults = { port: 587, security: "starttls" } as const;

/** The `[mail]` table. */
export const mailSchema = table({
	host: text.regex(/^([\w.-]+|[\da-f:]+)$/i, 'must be a name alone, such as "smtp.example.edu"').optional(),
	port: whole(1, 65535).default(defaults.port),
	security: z.enum(["starttls", "tls", "none"], 'must be "starttls", "tls" or "none"').default(defaults.security),
	ca_file: text.optional(),
	username: text.optional(),
	from: address.optional(),
	reply_to: address.optional(),
})
	.refine(({ host, from }) => !host || from, { path: ["from"], error: "must be set too, as mail needs a sender" })
	.refine(({ security, username }) => security !== "none" || !username, {
		path: ["username"],
		error: 'would send its password in the clear. Set security to "starttls" or "tls"',
	})
	.refine(({ security, ca_file }) => security !== "none" || !ca_file, {
		path: ["ca_file"],
		error: 'does nothing while security is "none"',
	})
	.prefault({});

/** Its part of a new `carrel.toml`. */
export const mailTemplate = `# Without a host no mail is sent, and all else works. Links in mail need server.public_url.
# "carrel check" tests these settings.
[mail]
# host = "smtp.example.edu"
port = ${defaults.port}
# "starttls" insists on encryption, "tls" is for port 465, and "none" is for a relay that you trust.
security = "${defaults.security}"
# Its password goes in secrets.toml.
# username = "lab"
# from = "lab@example.edu"
# reply_to = "help@example.edu"
`;
