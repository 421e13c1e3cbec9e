import { createHash } from "node:crypto";
import { join } from "node:path";
import { Readable } from "node:stream";
import { onTestFinished } from "vitest";
import { importVclSite } from "../../src/lab/migration/import-vcl.js";
import { openSite } from "../../src/site.js";
import { tempFolder } from "./folder.js";
import { NOW } from "./test-site.js";

const named = (...names) => names.map((name, index) => ({ id: index + 1, name }));

const STATES = named("available", "new", "inuse", "maintenance", "deleted");
const PRIVILEGES = named("block", "cascade", "imageCheckOut", "imageAdmin", "nodeAdmin", "serverCheckOut");

export const state = (name) => STATES.find((one) => one.name === name).id;
export const privilege = (name) => PRIVILEGES.find((one) => one.name === name).id;
export const [COMPUTER, IMAGE] = [12, 13];

/** The row of `localauth` for a password. */
export function localAuth(userid, password, salt = "Ab3dEf7h") {
	return { userid, salt, passhash: createHash("sha1").update(`${password}${salt}`).digest("hex") };
}

/** A sample VCL site, by table: Ann may reserve one image on two computers. `more` replaces whole tables. */
export function vclTables(more = {}) {
	return {
		OS: [{ id: 1, name: "sample", prettyname: "Sample Linux", type: "linux", installtype: "none" }],
		affiliation: named("Local", "Sample"),
		computer: [31, 32].map((id) => ({ id, hostname: `pc${id}`, stateid: 1, scheduleid: 1, RAM: 4096, type: "blade" })),
		image: [{ id: 21, name: "sample-v0", prettyname: "Sample image", OSid: 1 }],
		imagerevision: [{ id: 41, imageid: 21, production: 1 }],
		privnode: [
			{ id: 1, parent: 1, name: "Root" },
			{ id: 7, parent: 1, name: "Course" },
		],
		resource: [
			{ id: 1, resourcetypeid: IMAGE, subid: 21 },
			...[31, 32].map((id) => ({ id, resourcetypeid: COMPUTER, subid: id })),
		],
		resourcegroup: [
			{ id: 1, name: "images", resourcetypeid: IMAGE },
			{ id: 2, name: "computers", resourcetypeid: COMPUTER },
		],
		resourcegroupmembers: [1, 31, 32].map((resourceid) => ({ resourceid, resourcegroupid: resourceid === 1 ? 1 : 2 })),
		resourcemap: [{ resourcegroupid1: 2, resourcegroupid2: 1 }],
		resourcepriv: [1, 2].map((resourcegroupid) => ({ resourcegroupid, privnodeid: 7, type: "available" })),
		resourcetype: [
			{ id: COMPUTER, name: "computer" },
			{ id: IMAGE, name: "image" },
		],
		schedule: named("Always"),
		scheduletimes: [{ scheduleid: 1, start: 0, end: 10_080 }],
		state: STATES,
		user: [{ id: 11, unityid: "ann", firstname: "Ann", lastname: "Sample" }],
		usergroup: [{ id: 5, name: "Class", affiliationid: 1, custom: 1 }],
		usergroupmembers: [{ userid: 11, usergroupid: 5 }],
		userpriv: [{ usergroupid: 5, privnodeid: 7, userprivtypeid: privilege("imageCheckOut") }],
		userprivtype: PRIVILEGES,
		...more,
	};
}

function literal(value) {
	if (value?.sql) return value.sql;
	return typeof value === "string"
		? `'${value.replace(/['\\]/g, "\\$&").replaceAll("\n", "\\n")}'`
		: String(value ?? "NULL");
}

/** One INSERT for some rows. A value of `{ sql }` is written as it is. */
export function insertOf(table, rows) {
	const columns = [...new Set(rows.flatMap(Object.keys))];
	const values = rows.map((row) => `(${columns.map((column) => literal(row[column]))})`);
	return rows.length > 0
		? `INSERT INTO \`${table}\` (${columns.map((name) => `\`${name}\``)}) VALUES ${values};\n`
		: "";
}

export const dumpOf = (tables) =>
	Object.entries(tables)
		.map(([table, rows]) => insertOf(table, rows))
		.join("");

/** Imports a dump into a new folder, and opens the site. */
export async function imported(dump, { zone = "UTC", folder = join(tempFolder(), "data") } = {}) {
	const clock = { now: () => NOW };
	const report = await importVclSite(folder, Readable.from([Buffer.from(dump)]), { zone, clock });
	const site = openSite(folder, clock);
	onTestFinished(() => site.close());
	const sql = (text, ...parameters) => site.db.$client.prepare(text).all(...parameters);
	return { ...site, report, sql, user: (id) => ({ id, disabled: false, adminLevel: "none" }) };
}
