import { spawnSync } from "node:child_process";
import { appendFileSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { CAMPUS, scaled } from "../support/campus.js";
import { tempFolder } from "../support/folder.js";
import { COMPUTER, dumpOf, IMAGE, insertOf, localAuth, privilege, vclTables } from "../support/vcl-dump.js";
import { report, timed } from "./figures.js";

const rows = (count, make) => Array.from({ length: count }, (_, index) => make(index + 1));
const stamp = (hours) => new Date(Date.now() + hours * 3_600_000).toISOString().slice(0, 19).replace("T", " ");

/** A dump of some share of the campus, with so many lines of history. */
function writeDump(path, share, lines) {
	const { users, groups, nodes, images, computers, future } = scaled(share);
	const resources = [...rows(images, (id) => [IMAGE, id]), ...rows(computers, (id) => [COMPUTER, id])];
	const slot = (id) => 24 + 2 * Math.floor(id / computers);
	const tables = vclTables({
		user: rows(users, (id) => ({
			id,
			unityid: `student${id}`,
			firstname: "Sample",
			lastname: `Student ${id}`,
			email: `student${id}@example.edu`,
		})),
		localauth: rows(users, (id) => localAuth(id, "sample password")),
		usergroup: rows(groups, (id) => ({ id, name: `Course ${id}`, affiliationid: 1, custom: 1, ownerid: id })),
		usergroupmembers: rows(users * 4, (n) => ({
			userid: 1 + (n % users),
			usergroupid: 1 + (Math.floor(n / 7) % groups),
		})),
		privnode: rows(nodes, (id) => ({ id, parent: Math.ceil(id / 10), name: `Node ${id}` })),
		userpriv: rows(groups, (id) => ({ usergroupid: id, privnodeid: id, userprivtypeid: privilege("imageCheckOut") })),
		resourcepriv: rows(nodes * 2, (n) => ({
			resourcegroupid: 1 + (n % 2),
			privnodeid: Math.ceil(n / 2),
			type: "available",
		})),
		image: rows(images, (id) => ({ id, name: `image${id}`, OSid: 1 })),
		imagerevision: rows(images, (id) => ({ id, imageid: id, production: 1 })),
		computer: rows(computers, (id) => ({ id, hostname: `pc${id}`, stateid: 1, scheduleid: 1 })),
		resource: resources.map(([resourcetypeid, subid], index) => ({ id: index + 1, resourcetypeid, subid })),
		resourcegroupmembers: resources.map(([type], index) => ({
			resourceid: index + 1,
			resourcegroupid: type === IMAGE ? 1 : 2,
		})),
		request: rows(future, (id) => ({ id, userid: id, stateid: 2, start: stamp(slot(id)), end: stamp(slot(id) + 1) })),
		reservation: rows(future, (id) => ({
			id,
			requestid: id,
			computerid: 1 + (id % computers),
			imageid: 1 + (id % images),
		})),
	});
	appendFileSync(path, dumpOf(tables));
	for (let first = 0; first < lines; first += 5000) {
		const [start, end] = [0, 1].map((hours) => stamp(hours - 24 * (1 + ((lines - first) % 3_000_000) / 5000)));
		const line = (id) => ({
			...{ id, userid: 1 + (id % users), imageid: 1 + (id % images), computerid: 1 + (id % computers) },
			...{ start, initialend: end, finalend: end, wasavailable: 1, ending: "EOR", remoteIP: "192.0.2.1" },
		});
		appendFileSync(
			path,
			insertOf(
				"log",
				rows(5000, (n) => line(first + n)),
			),
		);
	}
}

async function importOf(share, lines) {
	const folder = tempFolder();
	const file = join(folder, "vcl.sql");
	writeDump(file, share, lines);
	const peak = "data:text/javascript,process.on('exit', () => console.log('peak', process.resourceUsage().maxRSS))";
	const command = [
		"--import",
		peak,
		"bin/carrel.js",
		"import",
		"vcl",
		file,
		"--timezone",
		"Europe/Berlin",
		"--data",
		join(folder, "data"),
	];
	let stdout = "";
	const milliseconds = await timed(() => ({ stdout } = spawnSync(process.execPath, command, { encoding: "utf8" })));
	expect(stdout).toContain(`${lines.toLocaleString("en")}  past reservations`);
	const megabytes = statSync(file).size / 1e6;
	rmSync(folder, { recursive: true });
	return {
		MB: Math.round(megabytes),
		seconds: +(milliseconds / 1000).toFixed(1),
		"ms for each MB": Math.round(milliseconds / megabytes),
		"peak MB": Math.round(/peak (\d+)/.exec(stdout)[1] / 1024),
	};
}

test("an import takes time in proportion to its dump, and no more memory for more history", async () => {
	const figures = {
		"half a campus": await importOf(0.5, CAMPUS.past / 2),
		campus: await importOf(1, CAMPUS.past),
		"twice the campus": await importOf(2, CAMPUS.past * 2),
		"campus with long logs": await importOf(1, 4_800_000),
	};
	report("carrel import vcl", figures);
	const [half, campus, twice, long] = Object.values(figures);
	expect(long.MB).toBeGreaterThanOrEqual(500);
	expect(Math.max(twice["ms for each MB"], long["ms for each MB"])).toBeLessThan(1.5 * half["ms for each MB"]);
	expect(long["peak MB"]).toBeLessThan(1.25 * campus["peak MB"]);
}, 1_800_000);
