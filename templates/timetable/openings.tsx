import type { ErrorCode } from "../../src/errors/catalogue.js";
import type { Opening, Openings } from "../../src/lab/timetable.js";
import type { Instant } from "../../src/time/clock.js";
import { dayInWords } from "../../src/time/words.js";
import type { Html } from "../html.js";

type Day = Openings["days"][number];

/** For each obstacle: what fits in a cell, and what it stands for. Without the first, the cell is left blank. */
const OBSTACLES: Partial<Record<ErrorCode, [short: string, long: string]>> = {
	"in-the-past": ["", "Past"],
	"too-far-ahead": ["", "Too far ahead"],
	closed: ["", "Closed"],
	"no-computers": ["", "No computers"],
	maintenance: ["Down", "Maintenance"],
	"too-many": ["Yours", "You have a reservation then"],
	"over-quota": ["Limit", "Over your hours for the week"],
};

const wordsFor = ({ obstacle }: Opening): [string, string] => OBSTACLES[obstacle ?? "full"] ?? ["Full", "Full"];

const nameOf = ({ time, again }: Opening): string => (again ? `${time} again` : time);

/** The start that a click on an opening asks for. */
export function startOf({ isNow, start }: Opening): Instant | "now" {
	return isNow ? "now" : start;
}

/** Whether there is anything to say about an opening beyond that it is shut. */
export function isShown(opening: Opening): boolean {
	return wordsFor(opening)[0] !== "";
}

/** Some items, without those at either end that fail a test. */
function trimmed<Item>(items: Item[], keeps: (item: Item) => boolean): Item[] {
	return items.slice(items.findIndex(keeps), items.findLastIndex(keeps) + 1);
}

/** A week's openings: a column for each day, and a row for each time. */
export function WeekOfOpenings(props: { days: Day[]; today: string; addressOfDay(date: string): string }): Html {
	const { days, today, addressOfDay } = props;
	// The longest day has every time that the others have, and any that comes twice.
	const longest = days.reduce((a, b) => (b.openings.length > a.openings.length ? b : a));
	const byName = days.map(({ openings }) => new Map(openings.map((opening) => [nameOf(opening), opening])));
	const rows = longest.openings.map(nameOf).map((name) => ({ name, cells: byName.map((day) => day.get(name)) }));
	const most = Math.max(...days.flatMap(({ openings }) => openings.map(({ free }) => free)));
	const dates = days.map(({ date }) => dayInWords(date));
	return (
		<table class="openings by-week">
			<thead>
				<tr>
					<th scope="col">
						<span class="unseen">Start</span>
					</th>
					{days.map(({ date }, index) => {
						const [weekday, day, month] = dates[index]?.split(" ") ?? [];
						return (
							<th scope="col" aria-current={date === today ? "date" : undefined}>
								<a href={addressOfDay(date)}>
									{weekday} <strong>{day}</strong> <span class="month">{month}</span>
								</a>
							</th>
						);
					})}
				</tr>
			</thead>
			<tbody>
				{trimmed(rows, ({ cells }) => cells.some((cell) => cell && isShown(cell))).map(({ name, cells }) => (
					<tr>
						<th scope="row">{name}</th>
						{cells.map((opening, index) => (
							<WeekCell opening={opening} day={dates[index] ?? ""} most={most} />
						))}
					</tr>
				))}
			</tbody>
		</table>
	);
}

function WeekCell({ opening, day, most }: { opening: Opening | undefined; day: string; most: number }): Html {
	if (!opening?.free) {
		const [short, long] = opening ? wordsFor(opening) : ["", "No such time on this day"];
		return (
			<td class={short ? short.toLowerCase() : "shut"} title={long}>
				{short || <span class="unseen">{long}</span>}
			</td>
		);
	}
	const { free, isNow } = opening;
	const label = `${free} free: reserve ${isNow ? "now" : `${day}, ${nameOf(opening)}`}`;
	const tones = [free * 4 <= most && "few", isNow && "now"].filter(Boolean).join(" ");
	return (
		<td>
			<button type="submit" name="start" value={startOf(opening)} class={tones || undefined} aria-label={label}>
				{free}
			</button>
		</td>
	);
}

/** One day's openings, each with a bar for its free seats. */
export function DayOfOpenings({ openings }: Day): Html {
	const most = Math.max(...openings.map(({ free }) => free));
	return (
		<table class="openings by-day">
			<thead class="unseen">
				<tr>
					<th scope="col">Start</th>
					<th scope="col">Seats</th>
				</tr>
			</thead>
			<tbody>
				{trimmed(openings, isShown).map((opening) => {
					const { free, isNow } = opening;
					const [short, long] = wordsFor(opening);
					return (
						<tr>
							<th scope="row">{isNow ? "Now" : nameOf(opening)}</th>
							{free === 0 ? (
								<td class={short ? short.toLowerCase() : "shut"}>{long}</td>
							) : (
								<td>
									<button
										type="submit"
										name="start"
										value={startOf(opening)}
										class={free * 4 <= most ? "few" : undefined}
									>
										<span>{free} free</span>
										<svg aria-hidden="true">
											<rect width={`${Math.ceil((100 * free) / most)}%`} height="100%" rx="3" />
										</svg>
										<span>
											Reserve <span class="unseen">{isNow ? "now" : nameOf(opening)}</span>
										</span>
									</button>
								</td>
							)}
						</tr>
					);
				})}
			</tbody>
		</table>
	);
}
