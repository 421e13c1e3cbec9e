import { z } from "zod";
import { newPassword } from "../../auth/credentials.js";
import { parsePublicKey } from "../../auth/public-keys.js";
import { line, lines, timeZone } from "../../web/fields.js";

export const profileInput = z.strictObject({
	firstName: line("Your first name"),
	lastName: line("Your last name"),
	timeZone,
});

/** One key to a line, as in an `authorized_keys` file, or a single key in the form that PuTTY saves. */
const publicKeys = lines("The key", 20_000).transform((text, context) => {
	const pieces = text.startsWith("----")
		? [text]
		: text
				.split("\n")
				.map((one) => one.trim())
				.filter((one) => one && !one.startsWith("#"));
	const keys = pieces.flatMap((piece) => parsePublicKey(piece) ?? []);
	if (holdsPrivateKey(text))
		context.addIssue("That is a private key: keep it secret. Paste the file that ends in .pub");
	else if (keys.length === 0 || keys.length < pieces.length)
		context.addIssue("Paste a public key, such as the line in id_ed25519.pub");
	return keys;
});

/** Whether a private key was pasted by mistake. It must not be sent back in the form. */
export function holdsPrivateKey(text: unknown): boolean {
	return /PRIVATE KEY|PuTTY-User-Key-File/.test(String(text));
}

export const keysInput = z.strictObject({ keys: publicKeys });

export const passwordInput = z
	.strictObject({
		current: z.string("Enter your current password").min(1).max(1024, "That password is too long"),
		password: newPassword,
		again: z.string("Enter the new password again"),
	})
	.refine(({ password, again }) => password === again, { path: ["again"], error: "The two new passwords differ" });
