import { z } from "zod";
import { newLogin, newPassword } from "../../auth/credentials.js";

/** Where to go after signing in: a path on this site. Browsers take `//x` and `/\x` for other sites. */
export const returnAddress = z
	.string()
	.max(2000)
	.regex(/^\/(?![/\\])[!-~]*$/)
	.catch("/");

export const selectauthInput = z.object({ next: returnAddress });

export const signInInput = z.strictObject({
	login: z.string("Enter your username").trim().min(1, "Enter your username").max(200, "That username is too long"),
	password: z.string("Enter your password").min(1, "Enter your password").max(1024, "That password is too long"),
	next: returnAddress,
});

export const checkCookieInput = z.object({ proof: z.string().default(""), next: returnAddress });

export const setupInput = z.object({ key: z.string().default("") });

export const choosePasswordInput = z
	.strictObject({ key: z.string(), password: newPassword, again: z.string("Enter the password again") })
	.refine(({ password, again }) => password === again, { path: ["again"], error: "The two passwords differ" });

export const createAdminInput = choosePasswordInput.safeExtend({ login: newLogin });
