import { z } from "zod";
import { newLogin, newPassword } from "../../auth/credentials.js";
import type { ErrorCode } from "../../errors/catalogue.js";

/**
 * Where to go after signing in: a path on this site. Browsers take `//x` and `/\x` for other sites,
 * and `/../x` would leave a site that has a sub-path.
 */
export const returnAddress = z
	.string()
	.max(2000)
	.regex(/^\/(?![/\\])[!-~]*$/)
	.refine((address) => !/\/(\.|%2e){2}([/\\]|$)|\\/i.test(address.replace(/[?#].*/, "")))
	.catch("/");

/** Empty for the local one. */
const method = z.string().catch("");

export const selectauthInput = z.object({ next: returnAddress, method });

export const credentialsInput = z.strictObject({
	login: z.string("Enter your username").trim().min(1, "Enter your username").max(200, "That username is too long"),
	password: z.string("Enter your password").min(1, "Enter your password").max(1024, "That password is too long"),
});

export const signInInput = credentialsInput.extend({ next: returnAddress, method });

export const codeInput = z.strictObject({
	code: z.string("Enter a code").trim().min(1, "Enter a code").max(100, "That code is too long"),
});

/** Whatever another site sends back, with each parameter once. */
export const answerInput = z.record(z.string(), z.string());

export const finishInput = z.object({ ticket: z.string().default(""), failure: z.string().default("") });

export const failure = z.object({
	code: z.custom<ErrorCode>(),
	reason: z.string(),
	methodId: z.string(),
	state: z.string(),
});

export const checkCookieInput = z.object({ proof: z.string().default(""), next: returnAddress });

export const setupInput = z.object({ key: z.string().default("") });

export const choosePasswordInput = z
	.strictObject({ key: z.string(), password: newPassword, again: z.string("Enter the password again") })
	.refine(({ password, again }) => password === again, { path: ["again"], error: "The two passwords differ" });

const WHO = "Enter your username or email address";

export const askForResetInput = z.strictObject({
	account: z.string(WHO).trim().min(1, WHO).max(254, "That is too long for a username or an email address"),
});

export const createAdminInput = choosePasswordInput.safeExtend({ login: newLogin });
