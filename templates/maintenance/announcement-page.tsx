import type { LocalTime } from "../../src/time/words.js";
import { CheckField, type FormState, TextArea } from "../components/form.js";
import { EndFields, StartFields } from "../components/moments.js";
import type { Offer } from "../components/offer.js";
import type { Html } from "../html.js";
import { Editor, Go, Heading, type Link } from "../manage/frame.js";

interface AnnouncementProps {
	form: FormState;
	save: Offer;
	/** Absent for a new one. */
	remove?: Offer;
	back: Link;
	time: LocalTime;
}

/** One announcement, or the form for a new one. */
export function AnnouncementPage({ form, save, remove, back, time }: AnnouncementProps): Html {
	const about = `It is shown at the top of every page. Times are in ${time.zone}.`;
	return (
		<div class="medium stack">
			<Heading title={remove ? "Announcement" : "Post an announcement"} about={about} back={back} failed={form}>
				<Go to={remove?.href} tone="danger">
					Delete
				</Go>
			</Heading>
			<div class="panel">
				<Editor offer={save} verb={remove ? "Save" : "Post"}>
					<TextArea form={form} name="message" label="Message" />
					<StartFields form={form} />
					<EndFields form={form} hint="With no end, it stays until you delete it." />
					<CheckField
						form={form}
						name="isPublic"
						label="Who sees it"
						options={[{ value: "yes", label: "Also people who have not signed in" }]}
					/>
				</Editor>
			</div>
		</div>
	);
}
