import { hash, timingSafeEqual } from "node:crypto";

/** The SHA-256 of a text or of bytes, as base64url. */
export function digest(content: string | Uint8Array): string {
	return hash("sha256", content, "base64url");
}

/** Compares a guess with a secret, in a time that tells nothing of how close it was. */
export function matchesSecret(guess: string, secret: string): boolean {
	return timingSafeEqual(Buffer.from(digest(guess)), Buffer.from(digest(secret)));
}
