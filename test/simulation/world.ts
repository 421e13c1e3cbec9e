import { setImmediate } from "node:timers/promises";
import { pino } from "pino";
import { onTestFinished } from "vitest";
import { Chance } from "../../src/demo/chance.js";
import { OPERATOR } from "../../src/lab/manage/authority.js";
import { publish } from "../../src/lab/manage/publish.js";
import { Reconciler } from "../../src/machines/reconciler/reconciler.js";
import { openSite } from "../../src/site.js";
import { tempFolder } from "../support/folder.js";
import { NOW } from "../support/test-site.js";
import { WaywardHost } from "./wayward-host.js";

/** Five computers, an image for everyone, a warm one for a class, and one of two machines. The lab and the reconciler are real. */
export class World {
	clock = { time: NOW, now: () => this.clock.time };
	folder = tempFolder('site.time_zone = "UTC"\nlimits.at_once = 2\nlimits.weekly_hours = 30');
	/** What the reconciler has logged as its own errors. */
	errors = [];
	/** The user who has been let into each seat, and every password that has ever opened one. */
	entered = new Map();
	passwords = [];

	constructor(public seed) {
		this.chance = new Chance(seed);
		this.host = new WaywardHost(seed);
		this.#open();
		onTestFinished(() => this.#close());
		const { staff } = this;
		this.sql("update computers set deleted_at = 1 where id > 5");
		this.sql("update hosts set gap_minutes = ?", this.chance.pick([0, 0, 15]));
		this.admin = staff.users.add({ login: "admin", adminLevel: "full" }, "sample");
		this.users = Array.from({ length: 10 }, (_, index) => staff.users.add({ login: `user${index}` }));
		this.group = staff.userGroups.add("Class");
		this.members = new Set(this.users.slice(0, 5));
		for (const { id } of this.members) staff.userGroups.setMember(this.group.id, id, true);
		this.images = [
			1,
			...[{ name: "warm", warmSeats: 1 }, { name: "pair" }].map(
				(more) => staff.images.add({ prettyname: more.name, kind: "sandbox", ...more }).id,
			),
		];
		for (const image of ["warm", "pair"])
			publish(staff, { image, group: "Class", computers: "Linux shell computers", under: "Lab", teacher: "" });
		this.sql("update images set part_ids = '[1]' where name = 'pair'");
	}

	#open() {
		this.site = openSite(this.folder, this.clock);
		this.site.db.$client.pragma("synchronous = OFF");
		this.lab = this.site.lab;
		const log = pino({ level: "error" }, { write: (line) => this.errors.push(line) });
		this.reconciler = new Reconciler({
			...this.site,
			ledger: this.lab.ledger,
			backends: async () => this.host,
			log,
			saveEvery: 30_000,
			patience: 2 ** 22,
		});
	}

	async #close() {
		await this.reconciler.close();
		this.site.close();
	}

	get staff() {
		return this.lab.as(this.admin ?? OPERATOR);
	}

	sql(text, ...parameters) {
		const statement = this.site.db.$client.prepare(text);
		return statement.reader ? statement.all(...parameters) : statement.run(...parameters);
	}

	/** Drops all that is in memory, with whatever calls were under way, as a crash would. */
	async restart() {
		await this.#close();
		this.#open();
	}

	/** Turns the clock, and lets the reconciler go as far as the host allows. */
	async pass(minutes) {
		this.clock.time += Math.round(minutes * 60_000);
		this.host.advance();
		const writes = () => this.sql("select total_changes() as n")[0].n;
		for (let [quiet, passes] = [0, 0]; quiet < 2; passes++) {
			if (passes > 200) throw new Error("nothing is stuck: the reconciler never comes to rest");
			const before = writes();
			this.reconciler.pass();
			await setImmediate();
			await setImmediate();
			quiet = writes() === before ? quiet + 1 : 0;
		}
	}
}
