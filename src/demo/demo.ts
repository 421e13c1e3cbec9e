import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { hashPassword } from "../auth/credentials.js";
import { readableSecret } from "../auth/random-text.js";
import { write } from "../db/connection.js";
import type { Site } from "../site.js";
import { addClasses } from "./classes.js";
import { addCollege, ROLES, type Role } from "./college.js";
import { addHistory } from "./history.js";

/** Makes a new site with the starter lab into a sample college. Returns the accounts to sign in with. */
export async function fillDemo(site: Site): Promise<{ login: string; password: string }[]> {
	const passwords = ROLES.map((role) => ({ role, password: readableSecret() }));
	const hashes = await Promise.all(passwords.map(async ({ role, password }) => [role, await hashPassword(password)]));
	const college = write(site.db, () => addCollege(site, Object.fromEntries(hashes) as Record<Role, string>));
	addHistory(site, [...college.courses, ...college.open]);
	addClasses(site, college);
	nameSite(site);
	return passwords.map(({ role, password }) => ({ login: college.cast[role].login, password }));
}

function nameSite({ folder, settings }: Site): void {
	const path = join(folder, "carrel.toml");
	writeFileSync(path, readFileSync(path, "utf8").replace(`name = "${settings.site.name}"`, 'name = "Sample College"'));
}
