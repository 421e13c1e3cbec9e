import type { ManagedBlock } from "../../src/lab/blocks/block-records.js";
import type { HeldTime } from "../../src/lab/blocks/block-times.js";
import { dayInWords, type LocalTime } from "../../src/time/words.js";
import { linkTo, type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { RowButton, Table } from "../manage/list.js";
import { whenColumns } from "./parts.js";

export interface TimeOffers {
	skip: Offer;
	topUp: Offer;
}

interface TimesProps {
	block: ManagedBlock;
	time: LocalTime;
	offers: TimeOffers | undefined;
	classroomOf(timeId: number): string;
}

/** A block's times: how each stands, and what can be done with it. */
export function TimesTable(props: TimesProps): Html {
	const { block, time } = props;
	return (
		<Table
			label="All times"
			rows={block.times}
			empty="It has no times."
			columns={[
				...whenColumns(block.timeZone, time),
				{ title: "Seats", cell: (row) => <Standing {...props} row={row} /> },
				{ title: "Actions", kind: "control", cell: (row) => <Controls {...props} row={row} /> },
			]}
		/>
	);
}

function Standing({ block, time, row }: TimesProps & { row: HeldTime }): Html {
	if (row.skipped) return <span class="badge plain">Skipped</span>;
	if (row.attended > 0 && row.end <= time.now) return <>{row.attended} came</>;
	if (block.state !== "accepted" && block.state !== "completed") return <span class="hint">Not held</span>;
	if (row.end <= time.now) return <span class="hint">Nobody came</span>;
	if (row.start <= time.now) return <span class="badge good">On now</span>;
	if (row.seats >= block.seats) return <>{row.seats} held</>;
	return (
		<span class="badge warn">
			{row.seats} of {block.seats}
		</span>
	);
}

function Controls({ block, time, offers, classroomOf, row }: TimesProps & { row: HeldTime }): Html | null {
	if (row.skipped) return null;
	const day = dayInWords(row.date);
	const isHeld = block.state === "accepted";
	const isComing = row.start > time.now;
	const isNext = isHeld && row.start === block.next;
	return (
		<div class="row time-controls">
			{(isNext || row.attended > 0) && (
				<a class="button small" href={classroomOf(row.id)}>
					{isNext ? "Live view" : "Who came"} <span class="unseen">{day}</span>
				</a>
			)}
			{offers && isHeld && isComing && row.seats < block.seats && (
				<OfferForm offer={offers.topUp}>
					<RowButton row={row.id} of={day}>
						Top up
					</RowButton>
				</OfferForm>
			)}
			{offers && isComing && (
				<a class="button small" href={linkTo(offers.skip, { row: row.id })}>
					Skip <span class="unseen">{day}</span>
				</a>
			)}
		</div>
	);
}
