import type { Openings } from "../../src/lab/timetable.js";
import { dayInWords, duration } from "../../src/time/words.js";
import { SelectField, TextField } from "../components/form.js";
import { Icon } from "../components/icon.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { DayOfOpenings, isShown, WeekOfOpenings } from "./openings.js";

interface TimetableProps extends Openings {
	view: "week" | "day";
	zone: string;
	changeZone: string;
	path: string;
	/** The address of this page, with some of its parameters changed. */
	address(changes: Record<string, string | undefined>): string;
	/** Whether to lead on to the list of environments. */
	hasOthers: boolean;
	offer: Offer;
}

/** When an environment has free seats. Each free time is a button that reserves it. */
export function TimetablePage(props: TimetableProps): Html {
	const { image, minutes, days, view, today, earlier, later, address } = props;
	const dates = [...new Set([days[0], days.at(-1)])].map((day) => dayInWords(day?.date ?? today));
	const openings = days.flatMap((day) => day.openings);
	const hasNoComputers = openings.some(({ obstacle }) => obstacle === "no-computers");
	return (
		<div class="stack timetable">
			<div class="titled">
				<Icon name={image.icon} />
				<div>
					<h1>Timetable for {image.prettyname}</h1>
					<p class="hint">
						Times are in {props.zone} (<a href={props.changeZone}>choose another zone</a>).
					</p>
				</div>
				{props.hasOthers && <a href={props.path}>All environments</a>}
			</div>
			<Choices {...props} />
			<section class="panel stack" aria-labelledby="days">
				<div class="row spread">
					<div>
						<h2 id="days">{dates.join(" to ")}</h2>
						<p class="hint">Seats that are free for {duration(minutes)}. Choose a time to reserve it.</p>
					</div>
					<p class="row">
						{earlier && (
							<a class="button" rel="prev" href={address({ date: earlier })}>
								Earlier
							</a>
						)}
						{later && (
							<a class="button" rel="next" href={address({ date: later })}>
								Later
							</a>
						)}
						<a class="button" href={address({ view: view === "week" ? "day" : "week" })}>
							{view === "week" ? "One day" : "Whole week"}
						</a>
					</p>
				</div>
				{openings.some(isShown) ? (
					<OfferForm offer={props.offer}>
						{view === "week" ? (
							<WeekOfOpenings {...{ days, today }} addressOfDay={(date) => address({ date, view: "day" })} />
						) : (
							days.map((day) => <DayOfOpenings {...day} />)
						)}
					</OfferForm>
				) : (
					<p class="empty">
						{hasNoComputers
							? "No computer can run this at present. Tell the people who run the lab."
							: `The lab is not open for ${duration(minutes)} then. Try another day, or a shorter time.`}
					</p>
				)}
				{view === "week" && openings.some(isShown) && (
					<p class="hint">
						Striped times are past or closed. “Yours” is any reservation that you have.{" "}
						<span class="with-scripts">The arrow keys move between free times.</span>
					</p>
				)}
			</section>
		</div>
	);
}

function Choices({ image, view, days, minutes, lengths, path }: TimetableProps): Html {
	const form = { values: { date: days[0]?.date, minutes: String(minutes) }, errors: [] };
	const options = lengths.map((length) => ({ value: length, label: duration(length) }));
	return (
		<form class="row choices" action={path}>
			<input type="hidden" name="image" value={image.id} />
			<input type="hidden" name="view" value={view} />
			<TextField form={form} name="date" label={view === "week" ? "From" : "Date"} type="date" />
			<SelectField form={form} name="minutes" label="Length" options={options} />
			<button type="submit">Show</button>
		</form>
	);
}
