import { createHash, timingSafeEqual } from "node:crypto";

/** The SHA-256 of a text, as base64url. */
export function digest(text: string): string {
	return createHash("sha256").update(text).digest("base64url");
}

/** Compares a guess with a secret, in a time that tells nothing of how close it was. */
export function matchesSecret(guess: string, secret: string): boolean {
	return timingSafeEqual(Buffer.from(digest(guess)), Buffer.from(digest(secret)));
}
