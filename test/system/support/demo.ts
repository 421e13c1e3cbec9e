import { expect } from "vitest";
import { tempFolder } from "../../support/folder.js";
import { carrel, realSite } from "./carrel.js";
import { button } from "./chromium.js";

/** A site that `carrel demo` has filled, with the passwords that it printed. */
export function demoSite(settings?) {
	const folder = tempFolder(settings);
	const { stdout, stderr } = carrel(["demo", "--data", folder]);
	expect(stderr).toBe("");
	const passwords = Object.fromEntries([...stdout.matchAll(/sample-(\w+) +(\w+)/g)].map((match) => match.slice(1)));
	return {
		...realSite(settings, {}, folder),
		passwords,
		/** Signs a page in as "admin", "teacher" or "student". */
		async signIn(page, url, role) {
			await page.context().clearCookies();
			await page.goto(url);
			await page.getByLabel("Username").fill(`sample-${role}`);
			await page.getByLabel("Password").fill(passwords[role]);
			await button(page, "Sign in").click();
			await button(page, "Sign out").waitFor();
		},
	};
}
