import { hash, verify } from "@node-rs/argon2";
import { z } from "zod";
import { CarrelError } from "../errors/carrel-error.js";
import { inTurn } from "./hashing-turns.js";

/** Logins ignore case and outer spaces. */
export function normaliseLogin(login: string): string {
	return login.trim().normalize("NFC").toLowerCase();
}

/** The login of a new account. */
export const newLogin = z
	.string("Enter a username")
	.transform(normaliseLogin)
	.pipe(
		z
			.string()
			.min(1, { error: "Enter a username", abort: true })
			.max(100, "A username can have at most 100 characters")
			.regex(/^[\p{L}\p{M}\p{N}._@+'-]+$/u, "A username can hold only letters, digits and . _ @ + ' -"),
	);

/** Whether text can be an account's email address. */
export const isEmail = (text: string): boolean => /^[^\s@<>,;]+@[^\s@<>,;]+$/.test(text);

export const MIN_PASSWORD_LENGTH = 8;

/** A password that is being chosen. It is taken exactly as typed. */
export const newPassword = z
	.string("Enter a password")
	.min(MIN_PASSWORD_LENGTH, `A password needs at least ${MIN_PASSWORD_LENGTH} characters`)
	.max(1024, "A password can have at most 1024 characters");

/** Hashes with Argon2id at OWASP's recommended cost, off the main thread. */
export function hashPassword(password: string): Promise<string> {
	return inTurn(() => hash(password, { memoryCost: 19_456, timeCost: 2, parallelism: 1 }));
}

/** Whether a password is among the most common in breaches, or is little more than the name of this product. */
export async function isGuessable(password: string): Promise<boolean> {
	const { dictionary } = await import("@zxcvbn-ts/language-common");
	const plain = password.toLowerCase();
	return dictionary["passwords-common"].includes(plain) || /^\P{L}*((carrel|vcl)\P{L}*)+$/u.test(plain);
}

/** Hashes a password that someone has chosen, unless it is easily guessed. */
export async function hashChosenPassword(password: string): Promise<string> {
	if (!(await isGuessable(password))) return hashPassword(password);
	const advice = "That password is among the first that anyone would guess. Try a few unrelated words";
	throw new CarrelError("invalid-input", advice, { field: "password" });
}

/** Checks a password. With no hash it fails after the same work, so the delay does not tell which accounts exist. */
export async function verifyPassword(password: string, stored: string | undefined): Promise<boolean> {
	if (stored !== undefined) return inTurn(() => verify(stored, password));
	await hashPassword(password);
	return false;
}
