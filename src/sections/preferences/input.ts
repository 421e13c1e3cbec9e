import { z } from "zod";
import { newPassword } from "../../auth/credentials.js";
import { isTimeZone } from "../../time/zones.js";

export const timeZoneInput = z.strictObject({ zone: z.string("Choose a time zone from the list").refine(isTimeZone) });

export const passwordInput = z
	.strictObject({
		current: z.string("Enter your current password").min(1).max(1024, "That password is too long"),
		password: newPassword,
		again: z.string("Enter the new password again"),
	})
	.refine(({ password, again }) => password === again, { path: ["again"], error: "The two new passwords differ" });
