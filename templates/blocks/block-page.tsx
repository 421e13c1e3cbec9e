import type { Snapshot } from "../../src/db/schema/index.js";
import { CarrelError } from "../../src/errors/carrel-error.js";
import type { ManagedBlock } from "../../src/lab/blocks/block-records.js";
import type { Preview } from "../../src/lab/blocks/blocks.js";
import { differing } from "../../src/lab/manage/snapshots.js";
import { counted, type LocalTime } from "../../src/time/words.js";
import { type FormState, TextArea } from "../components/form.js";
import { Notice } from "../components/notice.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Changes } from "../manage/changes.js";
import { Go, Heading, type Link, Panel } from "../manage/frame.js";
import { misfitsOf, Outlook } from "./outlook.js";
import { Facts, StateBadge } from "./parts.js";
import { type TimeOffers, TimesTable } from "./times-table.js";

interface Decision {
	/** How the request would fare now, or why it cannot be approved. */
	outlook: Preview | CarrelError;
	offer: Offer;
}

interface BlockProps {
	block: ManagedBlock;
	facts: Snapshot;
	time: LocalTime;
	form: FormState | undefined;
	back: Link;
	/** For someone who may decide on what is pending. */
	decision: Decision | undefined;
	offers: (TimeOffers & { change: string; cancel: string }) | undefined;
	classroomOf(timeId: number): string;
}

/** One block, with its times and whatever waits for a decision. */
export function BlockPage({ block, facts, time, form, back, decision, offers, classroomOf }: BlockProps): Html {
	const about = (
		<>
			<StateBadge {...block} /> Owned by {block.owner}
		</>
	);
	const isChange = block.pending !== null && block.status === "accepted";
	return (
		<>
			<Heading title={block.name} about={about} back={back} failed={form}>
				<Go to={offers?.change}>Change</Go>
				<Go to={offers?.cancel} tone="danger">
					Cancel block
				</Go>
			</Heading>
			{block.reason && (
				<Notice tone={block.state === "refused" ? "bad" : "warn"}>
					<p class="typed">From staff: {block.reason}</p>
				</Notice>
			)}
			<div class="columns">
				<div class="stack">
					{isChange && (
						<Panel title="Requested change" about="The block stays as it is until this is approved.">
							<Changes before={differing(facts, block.snapshot)} after={differing(block.snapshot, facts)} />
						</Panel>
					)}
					{decision && <DecisionPanel {...decision} {...{ form, time }} />}
					{(isChange || !decision) && (
						<Panel title="Times">
							<TimesTable {...{ block, time, offers, classroomOf }} />
						</Panel>
					)}
				</div>
				<Panel title="The block">
					<Facts facts={facts} />
				</Panel>
			</div>
		</>
	);
}

function DecisionPanel({ outlook, offer, form, time }: Decision & Pick<BlockProps, "form" | "time">): Html {
	const preview = outlook instanceof CarrelError ? undefined : outlook;
	const misfits = preview ? misfitsOf(preview) : [];
	const someFit = preview?.times.some(({ date, skipped }) => !skipped && !misfits.includes(date));
	return (
		<Panel title="Your decision">
			<OfferForm offer={offer} class="stack">
				<TextArea form={form} name="reason" label="Reason" hint="The owner sees this. A refusal needs one." rows={2} />
				<p class="row">
					{someFit && (
						<button type="submit" class="primary" name="verdict" value="approve">
							Approve{misfits.length > 0 && ` without ${counted(misfits.length, "date")}`}
						</button>
					)}
					<button type="submit" class="danger" name="verdict" value="refuse">
						Refuse
					</button>
				</p>
			</OfferForm>
			{outlook instanceof CarrelError ? (
				<Notice tone="bad">It cannot be approved as it is. {outlook.message}.</Notice>
			) : (
				<Outlook preview={outlook} time={time} />
			)}
		</Panel>
	);
}
