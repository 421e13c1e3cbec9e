import type { Snapshot } from "../../src/db/schema/index.js";
import type { Preview } from "../../src/lab/blocks/blocks.js";
import { counted, type LocalTime } from "../../src/time/words.js";
import type { FormState } from "../components/form.js";
import { type Offer, OfferForm } from "../components/offer.js";
import type { Html } from "../html.js";
import { Go, Heading, Panel } from "../manage/frame.js";
import { misfitsOf, Outlook } from "./outlook.js";
import { Facts } from "./parts.js";

interface PreviewProps {
	preview: Preview;
	facts: Snapshot;
	isChange: boolean;
	time: LocalTime;
	failed: FormState | undefined;
	revise: string;
	/** It leaves out the dates that do not fit. False if that would leave none. */
	save: Offer | false;
}

/** What a block would come to, before it is saved. */
export function PreviewPage({ preview, facts, isChange, time, failed, revise, save }: PreviewProps): Html {
	const { plan, needsApproval } = preview;
	const misfits = misfitsOf(preview).length;
	const verb = needsApproval ? "Send request" : isChange ? "Save" : "Hold the seats";
	const about = needsApproval ? "Nothing new is held until staff approve it." : "Nothing is saved yet.";
	return (
		<>
			<Heading title={`Check ${plan.name}`} about={about} failed={failed}>
				<Go to={revise} tone={save ? "" : "primary"}>
					Edit
				</Go>
				{save && (
					<OfferForm offer={save}>
						<button type="submit" class="primary">
							{verb}
							{misfits > 0 && ` without ${counted(misfits, "date")}`}
						</button>
					</OfferForm>
				)}
			</Heading>
			<div class="columns">
				<Panel title="Every time">
					<Outlook preview={preview} time={time} />
				</Panel>
				<Panel title="The block">
					<Facts facts={facts} />
				</Panel>
			</div>
		</>
	);
}
