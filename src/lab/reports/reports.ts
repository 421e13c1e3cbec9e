import { count, sql } from "drizzle-orm";
import { type Image, type Part, reservations } from "../../db/schema/index.js";
import { CarrelError } from "../../errors/carrel-error.js";
import { ableComputers } from "../booking/eligibility.js";
import { type Authority, found, insist } from "../manage/authority.js";
import type { ListQuery, Paged } from "../paging.js";
import { type BreakdownRow, breakdownOf, namesOf } from "./breakdown.js";
import { type Day, type DayRange, ZoneDays } from "./days.js";
import { SITE, type Subject } from "./figures.js";
import { computerCounts, type Present, presentOf } from "./present.js";
import { type Statistics, statisticsOf } from "./statistics.js";
import { uncounted } from "./tallier.js";
import { type TalliedDay, talliedDays } from "./tallies.js";

const MOST_YEARS = 10;

export interface SubjectStatistics extends Statistics {
	/** Absent for the whole site. */
	name: string | undefined;
	/** How many computers could serve it today. Absent for a group or an affiliation. */
	capacity: number | undefined;
}

/** How the lab is doing, now and over time. */
export class Reports {
	constructor(private readonly by: Authority) {}

	/** The zone whose days and hours statistics go by. */
	get zone(): string {
		return this.by.core.settings.site.time_zone;
	}

	today(): Day {
		return new ZoneDays(this.zone).at(this.by.core.clock.now());
	}

	present(): Present {
		this.#check();
		return presentOf(this.by);
	}

	statistics(range: DayRange, subject: Subject = SITE): SubjectStatistics {
		this.#check(range);
		const { scope, subjectId } = subject;
		const name = scope === "site" ? undefined : found(namesOf(this.by, scope).get(subjectId));
		const days = talliedDays(this.by.db, subject, range);
		return { ...statisticsOf(days, range), name, capacity: this.#capacity(subject) };
	}

	/** The figures of each image, group or affiliation. `size` is that of a page. */
	breakdown(range: DayRange, part: Part, query: ListQuery, size?: number): Paged<BreakdownRow> {
		this.#check(range);
		return breakdownOf(this.by, part, range, query, size);
	}

	/** Every day of the site on which something happened. */
	history(): TalliedDay[] {
		this.#check();
		return talliedDays(this.by.db, SITE);
	}

	/** How many reservations have ended and are still to be counted, as after an import. */
	backlog(): number {
		this.#check();
		// Left to itself, SQLite goes through all of the past by another index.
		const untallied = sql`${reservations} indexed by reservations_untallied`;
		return this.by.db.select({ all: count() }).from(untallied).where(uncounted).get()?.all ?? 0;
	}

	#capacity({ scope, subjectId }: Subject): number | undefined {
		const { rules } = this.by;
		if (scope === "site") return computerCounts(rules).inService;
		return scope === "image" ? ableComputers(rules, rules.images.get(subjectId) as Image).length : undefined;
	}

	#check(range?: DayRange): void {
		insist(this.by.permits("viewReports"));
		if (!range) return;
		const refuse = (why: string): CarrelError => new CarrelError("invalid-input", why, { field: "from" });
		if (range.first > range.last) throw refuse("The first day must not be after the last");
		if (range.last - range.first > MOST_YEARS * 366) throw refuse(`Choose at most ${MOST_YEARS} years at a time`);
	}
}
