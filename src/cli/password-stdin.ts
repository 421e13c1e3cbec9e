import { text } from "node:stream/consumers";
import { checked } from "./with-site.js";

/** Reads a new password from standard input, and gives its hash. */
export async function hashFromStdin(): Promise<string> {
	const { hashPassword, isGuessable, newPassword } = await import("../auth/credentials.js");
	if (process.stdin.isTTY) console.error("Type the password, then Enter and Ctrl+D.");
	// echo and editors end the line. That is no part of the password, and a browser could not send it.
	const line = (await text(process.stdin)).replace(/[\r\n]+$/, "");
	const oneLine = newPassword.regex(/^[^\r\n\0]*$/, "The password must be one line of UTF-8 text");
	const password = checked(oneLine, line);
	if (await isGuessable(password)) console.error("Warning: that password is among the first that anyone would guess.");
	return hashPassword(password);
}
