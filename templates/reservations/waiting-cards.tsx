import type { NextLesson } from "../../src/lab/blocks/classes.js";
import type { Waiting } from "../../src/lab/waitlist/waitlist.js";
import { periodOf } from "../../src/time/clock.js";
import { duration, type LocalTime } from "../../src/time/words.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { CardFrame } from "./card-frame.js";

/** A class whose seat the user has yet to take. */
export function LessonCard({ lesson, offer, time }: { lesson: NextLesson; offer: Offer; time: LocalTime }): Html {
	const { id, name, image, heldUntil, start } = lesson;
	const state = start <= time.now ? { label: "Class is on", tone: "good" } : { label: "Class", tone: "plain" };
	const about = `${time.period(lesson)} · ${image.prettyname}`;
	return (
		<CardFrame id={`lesson-${id}`} icon={image.icon} title={name} {...{ about, state }}>
			<OfferForm offer={offer} choice={{ lesson: id }} updates="lab" class="row">
				<button type="submit" class="primary" aria-describedby={`lesson-${id}-name`}>
					Take my seat
				</button>
				<span class="hint">
					{heldUntil === null
						? "No seat is held any longer. You get one if any is free."
						: `Seats are held until ${time.moment(heldUntil)}.`}
				</span>
			</OfferForm>
		</CardFrame>
	);
}

/** The user's place on a waitlist. */
export function WaitingCard({ entry, offer, time }: { entry: Waiting; offer: Offer; time: LocalTime }): Html {
	const { id, image, start, minutes, place, until } = entry;
	const about =
		start === null ? `As soon as one is free, for ${duration(minutes)}` : time.period(periodOf(start, minutes));
	const state = { label: place === 1 ? "Next in line" : `Number ${place} in line`, tone: "warn" };
	return (
		<CardFrame id={`waiting-${id}`} icon={image.icon} title={image.prettyname} {...{ about, state }}>
			<OfferForm offer={offer} choice={{ entry: id }} updates="lab" class="row spread">
				<p>
					When your turn comes, the seat is booked for you and appears here. You stay in line until{" "}
					<strong>{time.moment(until)}</strong>.
				</p>
				<button type="submit" aria-describedby={`waiting-${id}-name`}>
					Leave waitlist
				</button>
			</OfferForm>
		</CardFrame>
	);
}
