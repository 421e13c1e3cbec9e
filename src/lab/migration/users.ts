import { isEmail, normaliseLogin } from "../../auth/credentials.js";
import { parsePublicKey } from "../../auth/public-keys.js";
import { wrapVclHash } from "../../auth/vcl-passwords.js";
import { byId } from "../../collections.js";
import { LOCAL } from "../../config/auth/common.js";
import { affiliations, localPasswords, mutedTopics, sshKeys, users } from "../../db/schema/index.js";
import type { Row } from "../../importers/vcl/tables.js";
import { NO_SKIN, Skins } from "../skins/skins.js";
import { existing, insertAll, type Migration, uniqueNames } from "./migration.js";
import type { StagedDump } from "./staged-dump.js";

const SYSTEM_ACCOUNTS = ["vclreload", "vclsystem"];

/** How the hash of the password that every VCL is installed with begins. */
const SHIPPED_HASH = "d8c730cc269d";

/** What VCL's "email notices" were about. */
const NOTICES = ["ready", "ending"] as const;

/** The id of the affiliation Local or, if it has been renamed, one that is free for it. */
export function localAffiliationIn(dump: StagedDump): number {
	const all = dump.rows("affiliation");
	return (
		all.find(({ name }) => name.toLowerCase() === LOCAL.affiliation.toLowerCase())?.id ?? (all.at(-1)?.id ?? 0) + 1
	);
}

/** Brings the affiliations, each with its help address. */
export function bringAffiliations(migration: Migration): void {
	const { db, dump, report, localAffiliationId } = migration;
	const [skins, unique] = [new Skins(migration), uniqueNames(report, "affiliation")];
	const rows = dump.rows("affiliation").map(({ id, name, helpaddress }) => ({
		id,
		name: unique(name, id),
		skinId: skins.keep({ ...NO_SKIN, helpContact: isEmail(helpaddress) ? helpaddress : "" }),
	}));
	report.count("affiliations", insertAll(db, affiliations, rows));
	insertAll(db, affiliations, [{ id: localAffiliationId, name: LOCAL.affiliation }]);
}

/** Brings the users, with their passwords and keys. Nobody gets an admin level. */
export function bringUsers(migration: Migration): void {
	const { db, dump, report, now, localAffiliationId } = migration;
	const [affiliation, unique] = [existing(db, affiliations), uniqueNames(report, "user")];
	const people = dump.rows("user").flatMap((user) => {
		const { unityid, affiliationid } = user;
		if (affiliation(affiliationid) === null) return report.leave("Users whose affiliation is gone", unityid);
		const isSystem = affiliationid === localAffiliationId && SYSTEM_ACCOUNTS.includes(unityid);
		return isSystem ? report.leave("VCL's own accounts, which are not people", unityid) : [user];
	});
	const rows = people.map(({ id, affiliationid, unityid, firstname, preferredname, lastname, email }) => ({
		id,
		affiliationId: affiliationid,
		login: unique(normaliseLogin(unityid), id, affiliationid),
		firstName: firstname || preferredname,
		lastName: lastname,
		email: isEmail(email.trim()) ? email.trim().toLowerCase() : "",
		createdAt: now,
		// An account that has been used is opened only by its own login, and not by whoever comes with its address.
		firstUsedAt: now,
	}));
	report.count("users", insertAll(db, users, rows));
	bringPasswords(migration, byId(people));
	bringKeys(migration, people);
	const muted = people.flatMap(({ id, emailnotices }) =>
		emailnotices ? [] : NOTICES.map((topic) => ({ userId: id, topic })),
	);
	insertAll(db, mutedTopics, muted);
}

function bringPasswords({ db, dump, report, localAffiliationId }: Migration, people: Map<number, Row<"user">>): void {
	const rows = dump.rows("localauth").flatMap(({ userid, passhash, salt }) => {
		const user = people.get(userid);
		const leave = (why: string): [] => report.leave(why, user?.unityid);
		if (!user) return [];
		if (user.affiliationid !== localAffiliationId) return leave("Passwords outside Local, which VCL never asked for");
		if (passhash.startsWith(SHIPPED_HASH))
			return leave("The password that VCL is installed with, which anyone can look up");
		if (!/^[\da-f]{40}$/i.test(passhash)) return leave("Passwords that VCL could not check either");
		return [{ userId: userid, hash: wrapVclHash(passhash, salt) }];
	});
	report.count("passwords", insertAll(db, localPasswords, rows));
}

function bringKeys({ db, report }: Migration, people: Row<"user">[]): void {
	const rows = people.flatMap(({ id, unityid, usepublickeys, sshpublickeys }) => {
		const lines = sshpublickeys.split(/[\r\n]+/).filter((line) => /^\s*[^\s#]/.test(line));
		if (lines.length > 0 && !usepublickeys) return report.leave("SSH keys that their users had switched off", unityid);
		return lines.flatMap((line) => {
			const key = parsePublicKey(line.trim());
			return key ? [{ userId: id, ...key }] : report.leave("SSH keys that are damaged, or of the type DSA", unityid);
		});
	});
	report.count("SSH keys", insertAll(db, sshKeys, rows));
}
